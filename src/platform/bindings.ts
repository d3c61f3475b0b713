/** All that a queue message holds. The work itself is a row in `tasks`. */
export interface TaskMessage {
  task: string;
  /** A copy of the row's, for a task that can `prefetch`. */
  hint?: { kind: string; payload: unknown };
  requestId?: string;
  traceparent?: string;
}

/** The Worker's bindings. Its variables are read through `Config`. */
export interface Env {
  DB: D1Database;
  KV: KVNamespace;
  QUEUE: Queue<TaskMessage>;
  DEAD_LETTERS: Queue<TaskMessage>;
  MEDIA?: R2Bucket;
}

const REQUIRED = [
  { name: "DB", method: "prepare", section: "d1_databases" },
  { name: "KV", method: "getWithMetadata", section: "kv_namespaces" },
  { name: "QUEUE", method: "sendBatch", section: "queues.producers" },
  { name: "DEAD_LETTERS", method: "sendBatch", section: "queues.producers" },
] as const;

export function missingBindings(env: Env): string[] {
  return REQUIRED.filter(({ name, method }) => !(method in Object(env[name]))).map(
    ({ name, section }) =>
      `The binding ${name} is missing. Add it under [[${section}]] in wrangler.toml and deploy again.`,
  );
}
