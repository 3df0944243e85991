// What the rest of `core` may know of JSON Schema. Only `engine.ts` imports ajv.
export * from './formats';
export * from './graph';
export * from './keywords';
export * from './pattern';
export * from './references';
export * from './view';
