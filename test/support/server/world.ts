// What the servers and peers of one test share: a network, a clock and the console.

import { AsyncLocalStorage } from "node:async_hooks";
import { onTestFinished } from "vitest";
import { Peer } from "../peer/index.ts";

/** The invocation under way, if the code that is running is a Worker's. */
export const running = new AsyncLocalStorage<{ cost; logs; output } | undefined>();

const real = { fetch: globalThis.fetch, Date, log: console.log, error: console.error };
let current: World | null = null;

class World {
  readonly hosts = new Map<string, (request: Request) => Response | Promise<Response>>();
  readonly servers = [];
  /** Added to the clock. */
  offset = 0;

  /** Sends a request to whoever serves its host, which may be named as `*.example`. Nothing leaves the test. */
  readonly fetch = (input, init?): Promise<Response> => {
    const request = new Request(input, init);
    const { host } = new URL(request.url);
    const serve = this.hosts.get(host) ?? this.hosts.get(host.replace(/^[^.]+/, "*"));
    running.getStore()?.cost.fetched.push(request.url);
    if (!serve) return Promise.reject(new TypeError(`Connection to ${host} refused`));
    return Promise.race([
      running.run(undefined, async () => serve(request)),
      aborted(init?.signal),
    ]);
  };
}

function aborted(signal?: AbortSignal): Promise<never> {
  return new Promise((_, reject) => signal?.addEventListener("abort", () => reject(signal.reason)));
}

function capture(level: "log" | "error") {
  return (...parts) => {
    const invocation = running.getStore();
    if (!invocation) return real[level](...parts);
    invocation.output.push(parts.join(" "));
    if (String(parts[0]).startsWith("{")) invocation.logs.push(JSON.parse(parts[0]));
  };
}

/** This test's world. It is made on first use and taken down after the test. */
export function world(): World {
  if (current) return current;
  const made = new World();
  const now = () => real.Date.now() + made.offset;
  current = made;
  globalThis.fetch = made.fetch;
  globalThis.Date = new Proxy(real.Date, {
    construct: (target, given) => Reflect.construct(target, given.length > 0 ? given : [now()]),
    get: (target, name) => (name === "now" ? now : Reflect.get(target, name)),
  });
  Object.assign(console, { log: capture("log"), error: capture("error") });
  onTestFinished(() => {
    current = null;
    Object.assign(globalThis, { fetch: real.fetch, Date: real.Date });
    Object.assign(console, { log: real.log, error: real.error });
  });
  return made;
}

/** A remote server on the test's network. */
export function startPeer(origin = "https://peer.example"): Peer {
  const peer = new Peer(origin, { network: world().fetch });
  world().hosts.set(peer.host, peer.fetch);
  return peer;
}

/** Moves every clock on. Delayed queue messages still wait in real time; the cron finds their tasks. */
export function advanceClock(milliseconds: number): void {
  world().offset += milliseconds;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Waits until no server has a queue message under way, delayed ones aside. */
export async function settle(): Promise<void> {
  while (world().servers.some((server) => server.isBusy)) await sleep(5);
}
