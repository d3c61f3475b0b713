import { expect, onTestFinished, test } from "vitest";
import { listenPeer } from "./listen.ts";
import { testPeer } from "./self-test.ts";

testPeer();

test.each(["cavage", "rfc9421"] as const)("listening peers take %s over HTTP", async (scheme) => {
  const [here, there] = [await listenPeer(), await listenPeer()];
  onTestFinished(here.close);
  onTestFinished(there.close);
  const alice = await here.actor("alice");
  const like = alice.activity("Like", `${there.origin}/notes/1`);
  const response = await fetch(await alice.request(there.sharedInbox, like, { scheme }));
  expect(response.status).toBe(202);
  expect(there.receivedOfType("Like")).toEqual([like]);
});
