// What a crowd may cost, across features. The crowd is just large enough to show in the rows read.

import { expect, test } from "vitest";
import { startCrowdedScene } from "./support/crowded.ts";
import { advanceClock, mention, serveCrowd, startScene } from "./support/server/index.ts";

const CROWD = { followers: 3000, fans: 3000, neighbours: 110 };

async function most(server, counter: "rowsRead" | "rowsWritten", work) {
  const costs = await server.measure(work);
  return Math.max(...costs.flatMap(({ statements }) => statements.map((one) => one[counter])));
}

async function count(server, rows: string) {
  return (await server.rows(`SELECT count(*) AS n FROM ${rows}`))[0].n;
}

test("what is asked often reads no more for a crowd of followers, likes, boosts, replies or blocks", async () => {
  const { server, alice, bob, carol, post, secret } = await startCrowdedScene(CROWD);
  const status = `/api/v1/statuses/${post.id}`;
  const fan = "1700000000000000007";
  await server.rows(
    "INSERT INTO follows (follower_id, followee_id, id, state) VALUES (?, ?, '1', 'accepted')",
    carol.id,
    fan,
  );
  const read = (work) => most(server, "rowsRead", work);

  for (const [viewer, path, length] of [
    [alice, `${status}/favourited_by`, 40],
    [alice, `${status}/reblogged_by`, 40],
    [alice, "/api/v1/notifications?types[]=favourite", 40],
    [alice, "/api/v1/notifications?exclude_types[]=follow", 40],
    [alice, "/api/v1/notifications?types[]=poll&types[]=mention", 0],
    [alice, "/users/alice/inbox?cursor=first", 20],
    [carol, "/api/v1/blocks", 40],
    [carol, "/api/v1/mutes", 40],
    [carol, "/api/v1/accounts/search?q=u17&following=true", 1],
    [carol, `/api/v1/accounts/familiar_followers?id[]=${alice.id}`, 1],
  ]) {
    const rows = await read(async () => {
      const body = await viewer.get(path);
      expect.soft(body.orderedItems ?? body[0]?.accounts ?? body, path).toHaveLength(length);
    });
    expect.soft(rows, path).toBeLessThan(300);
  }

  const thread = await read(async () => {
    expect((await alice.get(`${status}/context`)).descendants).toHaveLength(200);
  });
  expect.soft(thread).toBeLessThan(10 * 200);
  expect.soft(await read(() => carol.publish("Hi", { in_reply_to_id: post.id }))).toBeLessThan(50);
  const flag = bob.activity("Flag", [alice.uri, secret.uri]);
  expect.soft(await read(() => server.receive(bob, flag))).toBeLessThan(50);

  await server.rows("UPDATE follows SET state = 'pending' WHERE followee_id = ?", alice.id);
  const { source } = await alice.get("/api/v1/accounts/verify_credentials");
  expect(source.follow_requests_count).toBe(40);

  await alice.post(`${status}/mute`);
  const lastReply = `16${String(CROWD.fans - 1).padStart(17, "0")}`;
  expect((await alice.get(`/api/v1/statuses/${lastReply}`)).muted).toBe(true);
});

test("a server with many accounts counts them only now and then", async () => {
  const { server } = await startCrowdedScene({ ...CROWD, followers: 200 });
  const users = async () => (await server.stranger.get("/nodeinfo/2.1")).usage.users.total;
  const before = await users();
  await server.createAccount("dan");
  expect(await users()).toBe(before);
  advanceClock(11 * 60_000);
  expect(await users()).toBe(before + 1);
});

test("suspending an account that many here follow ends every follow, a few at a time", async () => {
  const { server, bob, bobId } = await startCrowdedScene({
    followers: 30,
    fans: 30,
    neighbours: 25,
  });
  // The seeded accounts sign their Undos with another's keys.
  await server.rows(`INSERT OR IGNORE INTO signing_keys
    SELECT '/users/' || username, rsa_private, rsa_public, ed25519_private, ed25519_public
    FROM actors, signing_keys WHERE host IS NULL AND owner = '/users/alice'`);
  const costs = await server.measure(() => server.admin.post("/suspensions", { account: bob.id }));
  expect(await count(server, `follows WHERE followee_id = '${bobId}'`)).toBe(0);
  const ended = costs.map(
    ({ statements }) =>
      statements.filter(({ sql }) => sql.startsWith("DELETE FROM follows")).length,
  );
  expect(ended.filter(Boolean)).toEqual([10, 10, 6]);
});

test("a deleted account's followers, notifications and home go a page at a time", async () => {
  const { server, alice } = await startCrowdedScene({ followers: 2500, fans: 600, neighbours: 0 });
  await server.rows("UPDATE follows SET inbox = 'https://s0.crowd.example/inbox' WHERE inbox > ''");
  await server.rows(
    `INSERT OR IGNORE INTO timeline_entries SELECT 'home:${alice.id}', id FROM posts`,
  );
  // Or they would take the notifications and the entries with them.
  await server.rows("UPDATE posts SET author_id = '1700000000000000000' WHERE local");
  const crowd = serveCrowd();
  const written = await most(server, "rowsWritten", async () => {
    await server.admin.delete("/accounts/alice");
    advanceClock(5 * 60_000);
    await server.cron();
  });
  expect(crowd.taken.map(({ activity }) => activity.type)).toEqual(["Delete"]);
  // A follow is one row, and the counts of two actors.
  expect(written).toBeLessThanOrEqual(3 * 1000);
  expect(await count(server, `follows WHERE followee_id = '${alice.id}'`)).toBe(0);
  expect(await count(server, `notifications WHERE account_id = '${alice.id}'`)).toBe(0);
  expect(await count(server, `timeline_entries WHERE timeline = 'home:${alice.id}'`)).toBe(0);
});

test("a database from before the indexes for crowds gets them, and keeps what it had", async () => {
  const { server, alice, bob } = await startScene();
  await server.receive(bob, bob.activity("Create", bob.note(mention(alice))));
  for (const statement of [
    ...["likes_by_post", "posts_boosts_in_order", "blocks_in_order", "mutes_in_order"]
      .concat("notifications_by_type", "posts_local_boosts", "actors_domain_blocked")
      .map((index) => `DROP INDEX ${index}`),
    "CREATE INDEX notifications_mentions ON notifications (account_id, id) WHERE type = 'mention'",
    "DELETE FROM d1_migrations WHERE name = '0008_crowds.sql'",
  ])
    await server.rows(statement);
  server.restart();
  expect(await alice.get("/api/v1/notifications?types[]=mention")).toHaveLength(1);
});
