// n8n deletes a file together with its execution. A node that runs before there is an execution stores its
// files under the ID "temp", where they would stay for ever.
import { hostService } from '../../read/host-modules';

interface FileStore {
	deleteManyByBinaryDataId?(ids: string[]): Promise<void>;
}

/** Deletes those of the stored files that belong to no execution. A failure only leaves them where they are. */
export async function deleteTemporaryFiles(ids: string[]): Promise<void> {
	const temporary = ids.filter((id) => id.includes('/executions/temp/'));
	if (temporary.length === 0) return;
	const store = hostService<FileStore>('n8n-core', 'BinaryDataService');
	await store?.deleteManyByBinaryDataId?.(temporary).catch(() => undefined);
}
