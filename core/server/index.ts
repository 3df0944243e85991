// What ATDF MCP Server lists and records, as far as that needs neither n8n nor the protocol's library.
export * from './input-schema';
export * from './output-schema';
export * from './record';
