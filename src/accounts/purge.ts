// What a deleted account leaves may be more rows than one D1 statement has the time to remove.

import { raw, type Sql, sql } from "../platform/db/sql.ts";
import type { Change, Task } from "../platform/work/change.ts";

const ROWS_AT_A_TIME = 1000;

interface Leftovers {
  table: string;
  /** The columns of its primary key. */
  key: string;
  where: Sql;
}

/** Removes a page of the rows. True if more are left. */
export async function purgePage(
  change: Change,
  { table, key, where }: Leftovers,
): Promise<boolean> {
  const rows = sql`SELECT ${raw(key)} FROM ${raw(table)} WHERE ${where}`;
  change.add(
    sql`DELETE FROM ${raw(table)} WHERE (${raw(key)}) IN (${rows} LIMIT ${ROWS_AT_A_TIME})`,
  );
  return (await change.app.db.first(sql`${rows} LIMIT 1 OFFSET ${ROWS_AT_A_TIME}`)) !== null;
}

/** A task that removes a page of an account's leftovers, and enqueues itself for the next. */
export function purgeTask(kind: string, of: (id: string) => Leftovers): Task<{ id: string }> {
  const task: Task<{ id: string }> = {
    kind,
    async run(change, account) {
      if (await purgePage(change, of(account.id))) change.enqueue(task, account);
    },
  };
  return task;
}
