// The other servers, all on loopback.

import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { listenPeer } from "../test/support/peer/listen.ts";

export const SERVERS = 200;

/** Servers that take every signed POST and count it. */
export async function startInboxes() {
  const state = { taken: 0, reached: new Set(), lastBody: "" };
  const servers = await Promise.all(
    Array.from({ length: SERVERS }, () => {
      const server = createServer(async (request, response) => {
        state.lastBody = Buffer.concat(await request.toArray()).toString();
        if (request.headers.signature) state.taken++;
        state.reached.add(request.url);
        response.writeHead(202, { "Content-Length": 0 }).end();
      });
      // A connection that we closed between rounds would cost the Worker a failed delivery.
      server.keepAliveTimeout = 0;
      return new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(server)));
    }),
  );
  const origins = servers.map((server) => `http://127.0.0.1:${server.address().port}`);
  return {
    state,
    urls: (count: number) =>
      Array.from({ length: count }, (_, index) => `${origins[index % SERVERS]}/${index}/inbox`),

    /** Runs `send`, and waits until exactly `count` more deliveries have arrived. */
    async expect(count: number, send: () => Promise<unknown>): Promise<void> {
      const goal = state.taken + count;
      await send();
      await until(() => state.taken >= goal);
      if (state.taken !== goal) throw new Error(`${state.taken - goal} deliveries too many`);
    },
    close: () => servers.map((server) => server.close().closeAllConnections()),
  };
}

export async function until(isDone: () => boolean | Promise<boolean>, pause = 20): Promise<void> {
  const deadline = Date.now() + 180_000;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error("The work did not finish in three minutes");
    await sleep(pause);
  }
}

/** Several servers' actors, so that none meets the inbox's rate limit. */
export async function startSenders() {
  const peers = await Promise.all(Array.from({ length: 4 }, () => listenPeer()));
  const actors = await Promise.all(peers.map((peer) => peer.actor("sender")));
  return {
    /** Signed requests, each with a new public note that mentions the account `bench` at `origin`. */
    mentions(origin: string, count: number, { forwarded = false } = {}): Promise<Request[]> {
      const href = `${origin}/users/bench`;
      const content = `<p><span class="h-card"><a href="${href}" class="u-url mention">@<span>bench</span></a></span> ${"A few words. ".repeat(15)}</p>`;
      return Promise.all(
        Array.from({ length: count }, async (_, index) => {
          const actor = actors[index % actors.length];
          const note = actor.note({
            content,
            cc: [actor.followers, href],
            tag: [{ type: "Mention", href, name: "@bench" }],
          });
          const create = actor.activity("Create", note);
          if (!forwarded) return actor.request(`${origin}/inbox`, create);
          const forwarder = actors[(index + 1) % actors.length];
          return forwarder.request(`${origin}/inbox`, await actor.ldSign(create));
        }),
      );
    },
    close: () => Promise.all(peers.map((peer) => peer.close())),
  };
}
