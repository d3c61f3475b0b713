import { type ServerOptions, startServer } from "./server.ts";
import { startPeer } from "./world.ts";

/** The usual cast: `alice` on a Fedge, and `bob` on a peer. They do not know each other yet. */
export async function startScene(options: ServerOptions = {}, alicesFields = {}) {
  const server = await startServer(options);
  const peer = startPeer();
  return {
    server,
    peer,
    alice: await server.createAccount("alice", alicesFields),
    bob: await peer.actor("bob"),
  };
}

/** Every row of every table but the server's own keys, to show that something stored nothing. */
export async function snapshot(server) {
  const tables = await server.rows(
    "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*' AND name <> 'signing_keys'",
  );
  const results = await server.db.batch(
    tables.map(({ name }) => server.db.prepare(`SELECT * FROM ${name}`)),
  );
  return Object.fromEntries(tables.map(({ name }, index) => [name, results[index].results]));
}

export function mention(account) {
  return { tag: [{ type: "Mention", href: account.uri, name: account.handle }], cc: [account.uri] };
}
