// Wraps the real bindings, to count what each invocation spends and to make them fail on demand.

import { running } from "./world.ts";

export function newCost(label: string) {
  return {
    label,
    /** The URL of each subrequest. */
    fetched: [] as string[],
    /** Round trips to D1. A batch is one. */
    queries: 0,
    statements: [] as { sql: string; values: unknown[]; rowsRead: number; rowsWritten: number }[],
    rowsRead: 0,
    rowsWritten: 0,
    kvReads: 0,
    kvWrites: 0,
    /** Each costs three queue operations. */
    messages: [] as unknown[],
  };
}

export type Cost = ReturnType<typeof newCost>;

export interface Faults {
  /** True makes the batch with these statements fail. */
  db?: (statements: string[], spent: Cost) => boolean;
  /** The batch with these statements waits for what this gives, so that a rival can come first. */
  dbDelay?: (statements: string[]) => Promise<unknown> | undefined;
  /** True lets the batch commit, and then loses its answer. */
  dbAnswer?: () => boolean;
  kv?: boolean;
  /** True makes `send` throw. */
  queue?: boolean;
  /** What the queue really gets of the messages sent: none, some twice, in another order. */
  transit?: (messages: unknown[]) => unknown[];
}

function cost(): Cost {
  return running.getStore()?.cost ?? newCost("outside any invocation");
}

/** What the Free plan would have refused, of which the local runtime enforces little. */
export function breaches({ label, fetched, queries, statements }: Cost): string[] {
  return [
    fetched.length > 50 && `${fetched.length} subrequests`,
    queries > 50 && `${queries} D1 queries`,
    ...statements.map(
      ({ sql, values }) => values.length > 100 && `${values.length} parameters in ${sql}`,
    ),
    ...statements.map(({ sql }) => sql.length > 100_000 && "a statement over 100 KB"),
  ].flatMap((breach) => (breach ? `${label}: ${breach}` : []));
}

export function meteredDatabase(d1: D1Database, faults: Faults) {
  return {
    prepare: (sql: string) => ({ bind: (...values) => ({ sql, values }) }),
    async batch(statements) {
      const spent = cost();
      spent.queries++;
      const texts = statements.map(({ sql }) => sql);
      if (faults.dbDelay) await faults.dbDelay(texts);
      if (faults.db?.(texts, spent)) throw new Error("D1_ERROR: daily limit exceeded");
      const results = await d1.batch(
        statements.map(({ sql, values }) => d1.prepare(sql).bind(...values)),
      );
      for (const [index, { meta }] of results.entries()) {
        spent.statements.push({
          ...statements[index],
          rowsRead: meta.rows_read,
          rowsWritten: meta.rows_written,
        });
        spent.rowsRead += meta.rows_read;
        spent.rowsWritten += meta.rows_written;
      }
      if (faults.dbAnswer?.()) throw new Error("D1_ERROR: Network connection lost");
      return results;
    },
  };
}

export function meteredKv(kv: KVNamespace, faults: Faults) {
  const counted = (method: string, counter: "kvReads" | "kvWrites") => [
    method,
    async (...given) => {
      cost()[counter]++;
      if (faults.kv) throw new Error("KV limit exceeded for the day");
      return kv[method](...given);
    },
  ];
  return Object.fromEntries([
    ...["get", "getWithMetadata", "list"].map((method) => counted(method, "kvReads")),
    ...["put", "delete"].map((method) => counted(method, "kvWrites")),
  ]);
}

/** `wrap` turns a message into what travels on the real queue. */
export function meteredQueue(queue: Queue, faults: Faults, wrap) {
  return {
    async sendBatch(messages) {
      if (faults.queue) throw new Error("Queue limit exceeded for the day");
      if (messages.length > 100) throw new Error("A batch holds at most 100 messages");
      cost().messages.push(...messages.map(({ body }) => body));
      const sent = (faults.transit?.(messages) ?? messages).map(wrap);
      for (let start = 0; start < sent.length; start += 100)
        await queue.sendBatch(sent.slice(start, start + 100));
    },
  };
}
