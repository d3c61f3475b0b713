import { expect, test } from "vitest";
import { community } from "./support.ts";

const POSTS = 100_000;
const ACTORS = 2000;
const MOST_QUERIES = 5;
const ROWS_PER_ITEM = 40;

const idOf = (n: string) => `printf('%d', 1700000000000000000 + ${n})`;
const upTo = (last: number) =>
  `WITH RECURSIVE s (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM s WHERE n < ${last})`;
const NUMBER = "(id - 1700000000000000000)";

/** Nearly all of it is remote, and what is rare (local, direct, with media, a mention) is oldest. */
function seed({ alice, bob, busy, list }) {
  const picture = JSON.stringify([{ type: "image", url: "https://peer.example/a.png" }]);
  const enter = (timeline, where) =>
    `INSERT INTO timeline_entries SELECT ${timeline}, id FROM posts WHERE ${where}`;
  return [
    `${upTo(ACTORS)} INSERT INTO actors (id, uri, type, username, name, host, handle_host, inbox, created_at, backfilled_at)
      SELECT ${idOf("n")}, 'https://peer.example/u/' || n, 'Person', 'user' || n, 'Name ' || n,
        'peer.example', 'peer.example', 'https://peer.example/inbox/' || n, 0, ${Date.now() - 60_000} FROM s`,
    `${upTo(POSTS)} INSERT INTO posts (id, uri, author_id, local, type, visibility, boost_of_id, in_reply_to, attachments,
        recipients, blind_recipients, mentions, hashtags, emojis, content_warning, sensitive, created_at, content)
      SELECT ${idOf("n")}, 'https://peer.example/p/' || n,
        CASE WHEN n <= 200 THEN '${bob.id}' WHEN n % 2 THEN '${busy}' ELSE ${idOf(`1 + n % ${ACTORS}`)} END,
        n <= 200, 'Note', iif(n <= 100, 'direct', 'public'),
        iif(n > 200 AND n % 10 = 0, ${idOf("n - 1")}, NULL),
        iif(n % 10 = 3, 'https://peer.example/p/' || (n - 1), NULL),
        iif(n < 400, '${picture}', '[]'), iif(n <= 100, '["${alice.uri}"]', '[]'),
        '[]', '[]', '[]', '[]', '', 0, n, '<p>Hello</p>' FROM s`,
    enter(`'home:${alice.id}'`, `${NUMBER} % 5 = 0`),
    enter(`'list:${list.id}'`, `${NUMBER} % 7 = 0`),
    enter("'tag:news'", `${NUMBER} % 10 IN (1, 2) AND visibility = 'public'`),
    enter("'local-tag:news'", "local AND visibility = 'public'"),
    enter(`'tag:topic' || ${NUMBER}`, `${NUMBER} % 50 = 1`),
    `INSERT INTO bookmarks SELECT id, '${alice.id}', id FROM posts WHERE ${NUMBER} % 10 = 1`,
    `INSERT INTO likes SELECT id, '${alice.id}', '', id, NULL FROM posts WHERE ${NUMBER} % 10 = 2`,
    `INSERT INTO conversation_posts SELECT id, '${alice.id}', id, 1, 1 FROM posts WHERE visibility = 'direct'`,
    `INSERT INTO notifications SELECT '${alice.id}', id, iif(${NUMBER} <= 100, 'mention', 'status'), author_id, id
      FROM posts WHERE ${NUMBER} <= 100 OR ${NUMBER} % 10 = 3`,
    `INSERT INTO blocks VALUES ('${busy}', '${bob.id}', '1', NULL)`,
  ];
}

test("at 100,000 posts, a page takes a fixed number of queries and reads rows in proportion", async () => {
  const { server, alice, bob } = await community("alice", "bob");
  const list = await alice.post("/api/v1/lists", { title: "All" });
  const busy = "1700000000000000001";
  for (const statement of seed({ alice, bob, busy, list })) await server.rows(statement);
  expect(await server.rows("SELECT count(*) AS posts FROM posts")).toEqual([{ posts: POSTS }]);

  async function read(viewer, path) {
    let body = null;
    const [cost] = await server.measure(async () => {
      body = await viewer.get(`/api/${path}`);
    });
    return { body, ...cost };
  }

  const posts = `accounts/${busy}/statuses`;
  for (const path of [
    "timelines/home?",
    "timelines/home?max_id=1700000000000050000&",
    "timelines/home?min_id=1700000000000050000&",
    "timelines/home?since_id=1&",
    "timelines/public?",
    "timelines/public?local=true&",
    "timelines/public?remote=true&",
    "timelines/public?only_media=true&",
    "timelines/tag/news?",
    "timelines/tag/news?local=true&",
    `timelines/list/${list.id}?`,
    `${posts}?`,
    `${posts}?only_media=true&`,
    `${posts}?exclude_replies=true&exclude_reblogs=true&`,
    "favourites?",
    "bookmarks?",
    "conversations?",
    "notifications?",
    "notifications?types[]=mention&",
  ]) {
    const queries = [];
    for (const limit of [1, 10, 40]) {
      const cost = await read(alice, `v1/${path}limit=${limit}`);
      expect.soft(cost.body, path).toHaveLength(limit);
      expect
        .soft(cost.rowsRead, `${path}limit=${limit}`)
        .toBeLessThanOrEqual(ROWS_PER_ITEM * (limit + 1));
      queries.push(cost.queries);
    }
    expect.soft(queries[2], path).toBe(queries[1]);
    // A page without a boost saves one.
    expect.soft(Math.max(...queries), path).toBeLessThanOrEqual(MOST_QUERIES);
  }

  const blocked = await read(bob, `v1/${posts}`);
  expect(blocked.body).toEqual([]);
  expect(blocked.rowsRead).toBeLessThan(20);

  for (const [query, kind] of [
    ["user1", "accounts"],
    ["name", "accounts"],
    ["news", "hashtags"],
    ["topic", "hashtags"],
    ["https://peer.example/p/999", "statuses"],
  ]) {
    const { body, rowsRead } = await read(alice, `v2/search?q=${query}`);
    expect.soft(body[kind].length, query).toBeGreaterThan(0);
    expect.soft(rowsRead, query).toBeLessThan(800);
  }
  expect((await read(alice, "v1/instance")).rowsRead).toBeLessThan(30);

  const [writing] = await server.measure(() =>
    bob.publish("@alice #news", { visibility: "direct" }),
  );
  expect(writing.rowsRead).toBeLessThan(100);
});
