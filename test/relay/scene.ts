import { PUBLIC } from "../support/peer/index.ts";
import { startPeer, startServer } from "../support/server/index.ts";

export function startRelay(vars = {}) {
  return startServer({ vars: { RELAY: "open", ...vars } });
}

/** A peer with its server actor and one user. */
export async function startSite(name: string) {
  const peer = startPeer(`https://${name}.example`);
  peer.allowForwarded = true;
  const actor = await peer.actor("system", { type: "Application" });
  return { peer, actor, user: await peer.actor("user") };
}

export async function join(server, name: string, style = "mastodon") {
  const site = await startSite(name);
  const follow = site.actor.activity(
    "Follow",
    style === "mastodon" ? PUBLIC : `${server.origin}/relay`,
  );
  await server.receive(site.actor, follow);
  return { ...site, follow };
}

/** What a site got besides the handshake, as "Type object". */
export function relayedTo({ peer }): string[] {
  return peer.received
    .map(({ activity }) => activity)
    .filter(({ type }) => !["Accept", "Reject", "Follow", "Undo"].includes(type))
    .map(({ type, object }) => `${type} ${object.id ?? object}`);
}

export async function subscribers(server) {
  return (await server.admin.get("/relay/subscribers")).items;
}
