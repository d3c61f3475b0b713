import { expect, test } from "vitest";
import { startPeer, startServer } from "../support/server/index.ts";

test("a remote follower is accepted, and gets each post signed three ways", async () => {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer();
  const follow = await alice.followedBy(await peer.actor("bob"));
  expect(peer.receivedOfType("Accept")).toMatchObject([
    { actor: alice.uri, object: { id: follow.id } },
  ]);

  const status = await alice.publish("Hello");
  const [create] = peer.receivedOfType("Create");
  expect(create.object).toMatchObject({ id: status.uri, content: "<p>Hello</p>" });
  expect(peer.received.at(-1)).toMatchObject({ inbox: peer.sharedInbox, scheme: "cavage" });
  expect(await peer.verifyLdSignature(create)).toBe(true);
  expect(await peer.verifyProof(create)).toBe(true);
});
