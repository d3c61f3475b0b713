import { each, sql } from "../platform/db/sql.ts";
import { HOUR } from "../platform/time.ts";
import type { Change } from "../platform/work/change.ts";

const KEPT = HOUR;

/**
 * An app redrafts by deleting a post and making another with the same uploads. So these, which
 * `change` has just discarded, can still be attached for a while, and are not served until they are.
 */
export function holdForRedraft(change: Change, ids: string[]): void {
  if (ids.length === 0) return;
  change.add(
    sql`UPDATE media SET withheld = 1, expires_at = ${Date.now() + KEPT} WHERE id IN ${each(ids)}`,
  );
}
