export type Hooks = Record<string, unknown>;
