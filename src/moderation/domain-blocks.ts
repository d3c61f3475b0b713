import type { App } from "../platform/app.ts";
import { raw, type Sql, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { chunks } from "../platform/lists.ts";
import { Unusable } from "../text/csv/read.ts";
import { withoutControls } from "../text/plain.ts";
import { ownDomains, readDomain } from "./domain-name.ts";

const COMMENT_LENGTH = 2000;
/** A parameter holds 2 MB, and a character takes up to six bytes of JSON. */
const CHARACTERS_PER_STATEMENT = 250_000;

export interface NewBlock {
  domain: string;
  comment: string;
}

export interface DomainBlock extends NewBlock {
  createdAt: number;
}

/** Gives a function that checks and normalises a block as it was written. */
export function blockReader(app: App): (domain: string, comment: string) => NewBlock | Unusable {
  const own = ownDomains(app);
  return (written, comment) => {
    const domain = readDomain(written);
    if (domain instanceof Unusable) return domain;
    if (own.has(domain)) return new Unusable("A block of it would cover this server itself");
    if (comment.length > COMMENT_LENGTH) {
      return new Unusable(`The comment is longer than the limit of ${COMMENT_LENGTH} characters`);
    }
    return { domain, comment: withoutControls(comment) };
  };
}

/** The blocked ones among the values of a table's `host`: `hostnameOf` and `coveringDomains` in SQL. */
function blockedHostsIn(table: string, condition: Sql = sql`1`): Sql {
  return sql`(
    WITH RECURSIVE covering (host, name) AS (
      SELECT host, iif(host LIKE '[%', substr(host, 1, instr(host, ']')),
        rtrim(substr(host, 1, instr(host || ':', ':') - 1), '.'))
      FROM (SELECT DISTINCT host FROM ${raw(table)} WHERE ${condition})
      UNION ALL
      SELECT host, substr(name, instr(name, '.') + 1) FROM covering WHERE instr(name, '.')
    )
    SELECT host FROM covering CROSS JOIN domain_blocks ON domain = name)`;
}

/** The same few statements however many domains there are, so nothing is left to a task. */
function enforcement(): Sql[] {
  const blocked = sql`(SELECT id FROM actors WHERE domain_blocked)`;
  return [
    sql`UPDATE actors SET domain_blocked = 1
      WHERE NOT domain_blocked AND host IN ${blockedHostsIn("actors")}`,
    sql`DELETE FROM follows WHERE follower_id IN ${blocked}`,
    sql`DELETE FROM follows WHERE followee_id IN ${blocked}`,
    sql`DELETE FROM list_members WHERE actor_id IN ${blocked}`,
    sql`DELETE FROM relay_subscriptions WHERE actor_id IN ${blocked}`,
    sql`DELETE FROM deliveries WHERE host IN ${blockedHostsIn("deliveries")}`,
    sql`DELETE FROM failing_hosts WHERE host IN ${blockedHostsIn("failing_hosts")}`,
  ];
}

function inStatementSizes(blocks: NewBlock[]): NewBlock[][] {
  let longest = 0;
  for (const { domain, comment } of blocks) {
    longest = Math.max(longest, domain.length + comment.length);
  }
  return chunks(blocks, Math.floor(CHARACTERS_PER_STATEMENT / (longest + 2)));
}

/** Adds those that are new, all or none, and gives their number. The others keep their comments. */
export async function addBlocks(app: App, blocks: NewBlock[]): Promise<number> {
  if (blocks.length === 0) return 0;
  const inserts = inStatementSizes(blocks).flatMap((part) => [
    sql`INSERT OR IGNORE INTO domain_blocks (domain, comment, created_at)
      SELECT value ->> 'domain', value ->> 'comment', ${Date.now()} FROM json_each(${part})`,
    sql`SELECT changes() AS added`,
  ]);
  const results = await app.db.batch([...inserts, ...enforcement()]);
  return results.flat().reduce((sum, { added }) => sum + Number(added), 0);
}

function usable<T>(value: T | Unusable, written: string): T {
  if (value instanceof Unusable) {
    throw new Refusal(422, `domain ${JSON.stringify(written.slice(0, 300))}: ${value.cause}`);
  }
  return value;
}

function findBlock(app: App, domain: string): Promise<DomainBlock | null> {
  return app.db.first<DomainBlock>(sql`SELECT * FROM domain_blocks WHERE domain = ${domain}`);
}

/** Its posts are hidden and its follows are gone by the time this returns. */
export async function blockDomain(app: App, written: string, comment = ""): Promise<DomainBlock> {
  const block = usable(blockReader(app)(written, comment.trim()), written);
  if ((await addBlocks(app, [block])) === 0) {
    throw new Refusal(409, `${block.domain} is blocked already`);
  }
  return found(await findBlock(app, block.domain), "Block");
}

/** Shows the actors that no block covers any more. */
export function unhideUnblocked(): Sql {
  return sql`UPDATE actors SET domain_blocked = 0
    WHERE domain_blocked AND host NOT IN ${blockedHostsIn("actors", sql`domain_blocked`)}`;
}

/** Shows its posts again, unless another block covers them. Follows do not come back. */
export async function unblockDomain(app: App, written: string): Promise<void> {
  const domain = usable(readDomain(written), written);
  found(await findBlock(app, domain), `A block of ${domain}`);
  await app.db.batch([sql`DELETE FROM domain_blocks WHERE domain = ${domain}`, unhideUnblocked()]);
}

/** In alphabetical order. All of them, without a `limit`. */
export function listBlocks(
  app: App,
  { after = "", limit = -1 }: { after?: string | undefined; limit?: number } = {},
): Promise<DomainBlock[]> {
  return app.db.all<DomainBlock>(
    sql`SELECT * FROM domain_blocks WHERE domain > ${after} ORDER BY domain LIMIT ${limit}`,
  );
}
