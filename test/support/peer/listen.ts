import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { buffer } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { Peer, type PeerOptions } from "./peer.ts";

export type ListeningPeer = Peer & { close(): Promise<void> };

/** A peer on a free loopback port (Node only). A route that throws drops the connection. */
export async function listenPeer(
  address = "127.0.0.1",
  options: PeerOptions = {},
): Promise<ListeningPeer> {
  const server = createServer().listen(0, address);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  const peer = new Peer(`http://${isIPv6(address) ? `[${address}]` : address}:${port}`, options);
  server.on("request", (incoming, outgoing) => {
    answer(peer, incoming, outgoing).catch(() => outgoing.destroy());
  });
  return Object.assign(peer, {
    close: () =>
      new Promise<void>((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  });
}

async function answer(peer: Peer, incoming: IncomingMessage, outgoing: ServerResponse) {
  const headers = Object.entries(incoming.headersDistinct).flatMap(([name, values = []]) =>
    values.map((value) => [name, value]),
  );
  const bytes = await buffer(incoming);
  const init = { method: incoming.method, headers, body: bytes.length > 0 ? bytes : undefined };
  const response = await peer.fetch(new Request(peer.origin + incoming.url, init));
  outgoing.writeHead(response.status, [...response.headers].flat());
  await pipeline(response.body ?? [], outgoing);
}
