import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";
import { listenPeer } from "../support/peer/listen.ts";

/** A loopback server that answers with `handle`, until the test ends. */
export async function mockServer(handle: (request: Request) => Response | Promise<Response>) {
  const server = await listenPeer();
  server.route(() => true, handle);
  onTestFinished(() => server.close());
  return server;
}

/** Holds a free port until `release` is called. */
export async function takePort() {
  const server = createServer().listen(0, "localhost");
  await once(server, "listening");
  return { port: server.address().port, release: () => once(server.close(), "close") };
}

export async function freePort(): Promise<number> {
  const { port, release } = await takePort();
  await release();
  return port;
}

/** One text as editors and shells save it. */
export function savedForms(text: string): Record<string, Buffer> {
  const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  return {
    "utf-8": Buffer.from(text),
    "utf-8-bom": Buffer.from(windows),
    "utf-16le": Buffer.from(windows, "utf16le"),
    "utf-16be": Buffer.from(windows, "utf16le").swap16(),
  };
}
