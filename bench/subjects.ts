// Fedge and the baseline, each set up with an account `bench` and its followers.

import { until } from "./remotes.ts";
import { startRuntime } from "./runtime.ts";

export const FEDGE_VARS = { ADMIN_TOKEN: "admin", ALLOW_PRIVATE_ADDRESSES: "true" };
const TEXT = `A post of the usual length, with a #hashtag. ${"A few words. ".repeat(15)}`;

export async function startFedge(
  file: string,
  inboxes: string[],
  { followers = inboxes.length, vars = {}, ...options } = {},
) {
  const runtime = await startRuntime(file, {
    vars: { ...FEDGE_VARS, ...vars },
    ...options,
  });
  const post = async (path, token, body) =>
    JSON.parse(
      await runtime.call(path, {
        method: "POST",
        headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
        body: JSON.stringify(body),
      }),
    );
  const createAccount = (username) =>
    post("/api/admin/accounts", "admin", { username, note: "An account that is measured." });
  const [account, loner] = [await createAccount("bench"), await createAccount("loner")];

  const db = await runtime.database();
  const crowd = `WITH RECURSIVE copies (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM copies LIMIT ${followers / inboxes.length}),
    crowd (id, inbox) AS (SELECT printf('17%08d%09d', n, key), value FROM copies, json_each(?1))`;
  await db.batch([
    db
      .prepare(`${crowd} INSERT INTO actors (id, uri, type, username, host, handle_host, inbox, created_at)
        SELECT id, inbox || '#' || id, 'Person', id, '127.0.0.1', '127.0.0.1', inbox, 0 FROM crowd`)
      .bind(JSON.stringify(inboxes)),
    db
      .prepare(`${crowd} INSERT INTO follows (follower_id, followee_id, id, state, inbox)
        SELECT id, ?2, id, 'accepted', inbox FROM crowd`)
      .bind(JSON.stringify(inboxes), account.id),
  ]);

  let received = 0;
  return {
    ...runtime,
    loner,
    publish: ({ token } = account, visibility = "public") =>
      post("/api/v1/statuses", token, { status: TEXT, visibility }),
    /** A 202 means stored. */
    async receive(requests: Request[]) {
      for (const request of requests) await runtime.call(request);
      received += requests.length;
    },
    /** Posts, and gives the message of the first task that follows. */
    async publishAndHold() {
      await db.prepare("DELETE FROM tasks WHERE kind = 'deliver'").run();
      await this.publish();
      return {
        task: await db
          .prepare("SELECT max(id) AS id FROM tasks WHERE kind = 'fan-out'")
          .first("id"),
      };
    },
    async checkAllStored() {
      const stored = await db
        .prepare("SELECT count(*) AS n FROM notifications WHERE type = 'mention'")
        .first("n");
      if (stored !== received) throw new Error(`Of ${received} mentions, ${stored} were stored`);
    },
  };
}

export async function startBaseline(file: string, inboxes: string[]) {
  const runtime = await startRuntime(file, { maxBatchSize: 10 });
  await runtime.call("/set-up", { method: "POST", body: JSON.stringify(inboxes) });
  const stored = async () => Number(await runtime.call("/received"));
  let sent = 0;
  return {
    ...runtime,
    publish: () => runtime.call("/publish", { method: "POST", body: `<p>${TEXT}</p>` }),
    async receive(requests: Request[]) {
      for (const request of requests) await runtime.call(request);
      sent += requests.length;
      await runtime.idle();
      await until(async () => (await stored()) >= sent, 200);
    },
  };
}
