import { expect, test } from "vitest";
import { startPeer, startServer } from "../support/server/index.ts";

test("a Flag becomes one report however often it comes, which can be resolved", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const status = await alice.publish("Rude");
  const moderator = await startPeer().actor("moderator");
  const flag = moderator.activity("Flag", [alice.uri, status.uri], { content: "<b>Rude</b>" });
  const withoutId = moderator.activity("Flag", status.uri, {
    id: undefined,
    summary: "Lemmy's way",
  });
  const elsewhere = moderator.activity("Flag", "https://other.example/users/eve");
  for (const activity of [flag, flag, withoutId, withoutId, elsewhere]) {
    await server.receive(moderator, activity);
  }

  const { items } = await server.admin.get("/reports?state=open");
  const about = {
    reporter: { uri: moderator.id },
    target: { uri: alice.uri },
    posts: [{ uri: status.uri }],
  };
  expect(items).toMatchObject([
    { ...about, comment: "Lemmy's way" },
    { ...about, comment: "Rude" },
  ]);
  expect(await alice.notifications()).toEqual([]);

  const path = `/reports/${items[0].id}`;
  await server.admin.post(`${path}/resolve`);
  await alice.delete(`/api/v1/statuses/${status.id}`);
  expect((await server.admin.get("/reports?state=open")).items).toHaveLength(1);
  expect(await server.admin.get(path)).toMatchObject({ state: "resolved", posts: [] });
  expect(await server.admin.post(`${path}/reopen`)).toMatchObject({ resolved_at: null });
  expect((await server.admin.refusal("POST", "/reports/1/resolve")).status).toBe(404);
});

test("a report is forwarded only if asked, and never names the reporter", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer();
  const bob = await peer.actor("bob");
  const status = await alice.resolve(bob.note().id);
  const report = { account_id: status.account.id, status_ids: [status.id], comment: "Spam" };
  await alice.post("/api/v1/reports", report);
  await alice.post("/api/v1/reports", { ...report, forward: true });

  expect(peer.received).toMatchObject([
    {
      signer: `${server.origin}/actor`,
      activity: { type: "Flag", object: [bob.id, status.uri], content: "Spam" },
    },
  ]);
  expect(peer.received[0].body).not.toContain("alice");
  expect((await server.admin.get("/reports")).items).toMatchObject([
    { forwarded: true, reporter: { uri: alice.uri } },
    { forwarded: false },
  ]);
});
