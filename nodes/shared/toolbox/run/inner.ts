import type { INode } from 'n8n-workflow';

import type { Obstacle } from '../../../../core';
import type { Offer } from '../../call/offer';
import type { RunRequest } from '../../call/pipeline';
import type { InnerTool } from '../../host/read/connected-tools';
import type { ToolContext } from '../../host/read/internals';

export interface Inner {
	tool: InnerTool;
	node: INode;
	scope: ToolContext;
	/** Set when the node is one of this package's. */
	offer?: Offer;
	/** Another tool gives the results of its slow calls. */
	hasJobs: boolean;
	/** The review nodes between the tool and the Toolbox, nearest to the tool first. */
	reviews: INode[];
	/** A node that waits for a person when the tool is called. Only n8n's engine may then run the tool. */
	waiting?: INode;
	/** Why the trigger or the agent cannot have the engine run it. */
	obstacle?: Obstacle;
}

export type InnerCall = Pick<RunRequest, 'input' | 'signal' | 'until' | 'host' | 'progress'>;
