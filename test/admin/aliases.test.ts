import { expect, test } from "vitest";
import { startPeer, startServer } from "../support/server/index.ts";

test("aliases are set by handle, outlast other edits, and can be cleared", async () => {
  const server = await startServer();
  await server.createAccount("alice");
  const old = await startPeer().actor("old");
  const edit = (fields) => server.admin.patch("/accounts/alice", fields);

  expect(await edit({ aliases: [old.handle] })).toMatchObject({
    aliases: [old.id],
    moved_to: null,
  });
  expect((await edit({ note: "Moving in" })).aliases).toEqual([old.id]);
  expect((await edit({ aliases: [] })).aliases).toEqual([]);
});
