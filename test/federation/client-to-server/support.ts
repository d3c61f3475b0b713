import { expect } from "vitest";
import { settle, startPeer, startServer } from "../../support/server/index.ts";

export const PUBLIC = "https://www.w3.org/ns/activitystreams#Public";

/** Alice is here, and Bob follows her from a peer. */
export async function scene() {
  const server = await startServer();
  const alice = await server.createAccount("alice");
  const peer = startPeer();
  const bob = await peer.actor("bob");
  await alice.followedBy(bob);
  const outbox = `${alice.uri}/outbox`;

  /** Posts to her outbox, which must take it. Gives what is then at its Location. */
  async function submit(document) {
    const response = await alice.request("POST", outbox, document);
    expect(response.status, await response.text()).toBe(201);
    await settle();
    const activity = await alice.get(response.headers.get("Location"));
    expect(activity.id).toBe(response.headers.get("Location"));
    return activity;
  }
  return { server, alice, peer, bob, outbox, submit };
}

/** Every item of a paged collection. */
export async function itemsOf(client, url) {
  const items = [];
  for (let next = (await client.get(url)).first; next; ) {
    const page = await client.get(next);
    items.push(...page.orderedItems);
    next = page.next;
  }
  return items;
}
