import { env } from "cloudflare:workers";
import { createWorker } from "fedge";
import { expect, onTestFinished } from "vitest";
import { Account, Client } from "./clients.ts";
import {
  breaches,
  type Cost,
  type Faults,
  meteredDatabase,
  meteredKv,
  meteredQueue,
  newCost,
} from "./meter.ts";
import { running, settle, world } from "./world.ts";

export const ADMIN_TOKEN = "the-admin-token";
const QUEUE_TRIES = 4;

globalThis.testServers ??= new Map();

export interface ServerOptions {
  origin?: string;
  /** Variables, or bindings to replace. `undefined` removes one. */
  vars?: Record<string, unknown>;
  /** Binds `MEDIA`. */
  r2?: boolean;
  /** The options for `createWorker`, or a function that gives a new Worker, such as an example's. */
  worker?: object | (() => object);
}

/** The whole Worker on real local KV, D1 and Queues, reached only through its three handlers. */
export class TestServer {
  readonly id = crypto.randomUUID();
  readonly origin: string;
  readonly host: string;
  readonly inbox: string;
  /** The real bindings, for seeding and for looking behind the doors. */
  readonly db: D1Database;
  readonly kv: KVNamespace;
  readonly bucket: R2Bucket;
  readonly admin = new Client(this, ADMIN_TOKEN, "/api/admin");
  /** The client API without a token. */
  readonly stranger = new Client(this, null);
  readonly faults: Faults = {};
  /** One for each invocation so far. */
  readonly costs: Cost[] = [];
  /** The JSON log lines, parsed, and all that was printed. */
  readonly logs = [];
  readonly output: string[] = [];
  /** Unless this is set, a test fails when the server logs an error. */
  mayLogErrors = false;

  #options: ServerOptions;
  #worker;
  #env;
  #underWay = 0;

  constructor(slot: number, options: ServerOptions) {
    ({ origin: this.origin, host: this.host } = new URL(options.origin ?? "https://fedge.example"));
    this.inbox = `${this.origin}/inbox`;
    this.db = env[`DB_${slot}`];
    this.kv = env[`KV_${slot}`];
    this.bucket = env[`MEDIA_${slot}`];
    this.#options = options;
    this.restart();
  }

  get isBusy(): boolean {
    return this.#underWay > 0;
  }

  /** A new isolate on the same storage, with these variables changed. */
  restart(vars = {}): void {
    this.#options = { ...this.#options, vars: { ...this.#options.vars, ...vars } };
    const queue = (real) =>
      meteredQueue(real, this.faults, ({ body, delaySeconds }) => {
        if (!delaySeconds) this.#underWay++;
        return { body: { server: this.id, body, delayed: Boolean(delaySeconds) }, delaySeconds };
      });
    const { worker } = this.#options;
    this.#worker = typeof worker === "function" ? worker() : createWorker(worker);
    this.#env = {
      ADMIN_TOKEN,
      DB: meteredDatabase(this.db, this.faults),
      KV: meteredKv(this.kv, this.faults),
      QUEUE: queue(env.QUEUE),
      DEAD_LETTERS: queue(env.DEAD_LETTERS),
      MEDIA: this.#options.r2 ? this.bucket : undefined,
      ...this.#options.vars,
    };
  }

  /** Resolves once the invocation's `waitUntil` work is done too. */
  async #invoke(label: string, handler) {
    const cost = newCost(label);
    const waiting = [];
    this.costs.push(cost);
    this.#underWay++;
    try {
      const ctx = { waitUntil: (promise) => waiting.push(promise) };
      const result = await running.run(
        { cost, logs: this.logs, output: this.output },
        handler,
        ctx,
      );
      await Promise.all(waiting);
      return result;
    } finally {
      this.#underWay--;
    }
  }

  /** Takes a path, a URL or a request. */
  readonly fetch = (input: string | Request, init?: RequestInit): Promise<Response> => {
    const request = new Request(
      typeof input === "string" ? new URL(input, this.origin) : input,
      init,
    );
    const label = `${request.method} ${new URL(request.url).pathname}`;
    return this.#invoke(label, (ctx) => this.#worker.fetch(request, this.#env, ctx));
  };

  /** Fires the cron, and waits for the work that it starts. */
  async cron(): Promise<void> {
    await this.#invoke("cron", (ctx) => this.#worker.scheduled({}, this.#env, ctx));
    await settle();
  }

  /** Called by the real queue's consumer. A retry comes back at once, so that tests need not wait. */
  async consume(queue: string, message): Promise<void> {
    const { body, delayed } = message.body;
    const { attempts } = message;
    const isDead = queue !== "fedge";
    if (delayed && attempts === 1 && !isDead) this.#underWay++;
    let comesBack = false;
    const retry = () => {
      comesBack = !isDead || attempts < QUEUE_TRIES;
      message.retry({ delaySeconds: 0 });
    };
    const batch = { queue, messages: [{ body, attempts, retry, ack: () => message.ack() }] };
    await this.#invoke("queue", (ctx) => this.#worker.queue(batch, this.#env, ctx));
    if (!comesBack) this.#underWay--;
  }

  /** Keeps the messages of this kind of task from the queue, until `takeAll` gives them. */
  holdMessages(kind: string) {
    const held = [];
    this.faults.transit = (messages) => {
      const isHeld = ({ body }) => body.hint?.kind === kind;
      held.push(...messages.filter(isHeld).map(({ body }) => body));
      return messages.filter((message) => !isHeld(message));
    };
    const takeAll = () => {
      this.faults.transit = undefined;
      return held;
    };
    return { takeAll };
  }

  /** Consumes a message at once, side by side with any other. The local queue takes one at a time. */
  handOver(body, queue = "fedge"): Promise<void> {
    const batch = { queue, messages: [{ body, attempts: 1, retry() {}, ack() {} }] };
    return this.#invoke("queue", (ctx) => this.#worker.queue(batch, this.#env, ctx));
  }

  /** An ActivityPub GET, unsigned, that must succeed. */
  async document(url: string) {
    const response = await this.fetch(url, { headers: { Accept: "application/activity+json" } });
    expect(response.status, url).toBe(200);
    return response.json();
  }

  async createAccount(username: string, fields = {}): Promise<Account> {
    return new Account(this, await this.admin.post("/accounts", { username, ...fields }));
  }

  /** A peer's actor posts an activity to an inbox, which must take it. Waits for what follows. */
  async receive(actor, activity, { inbox = this.inbox, ...options } = {}): Promise<void> {
    const response = await this.fetch(await actor.request(inbox, activity, options));
    expect(response.status, await response.text()).toBe(202);
    await settle();
  }

  async rows(sql: string, ...values) {
    return (
      await this.db
        .prepare(sql)
        .bind(...values)
        .all()
    ).results;
  }

  /** The costs of the invocations that `work` causes, those on the queue too. */
  async measure(work: () => Promise<unknown>): Promise<Cost[]> {
    await settle();
    const start = this.costs.length;
    await work();
    await settle();
    return this.costs.slice(start);
  }
}

async function wipe({ db, kv, bucket }: TestServer): Promise<void> {
  const { results } = await db
    .prepare(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf_*' AND name NOT GLOB 'sqlite_*' ORDER BY rowid DESC",
    )
    .all();
  const { results: triggers } = await db
    .prepare("SELECT name FROM sqlite_master WHERE type = 'trigger'")
    .all();
  await db.batch(
    [
      "PRAGMA defer_foreign_keys = on",
      ...triggers.map(({ name }) => `DROP TRIGGER ${name}`),
      ...results.map(({ name }) => `DROP TABLE IF EXISTS ${name}`),
    ].map((sql) => db.prepare(sql)),
  );
  for (const { name } of (await kv.list()).keys) await kv.delete(name);
  for (const { key } of (await bucket.list()).objects) await bucket.delete(key);
}

/**
 * An empty server on the test's network. When the test ends, it fails if any invocation passed a
 * limit of the Free plan, or logged an error without `mayLogErrors`.
 */
export async function startServer(options: ServerOptions = {}): Promise<TestServer> {
  const { servers, hosts } = world();
  const server = new TestServer(servers.length, options);
  servers.push(server);
  hosts.set(server.host, server.fetch);
  await wipe(server);
  globalThis.testServers.set(server.id, server);
  onTestFinished(async () => {
    await settle();
    globalThis.testServers.delete(server.id);
    expect(server.costs.flatMap(breaches)).toEqual([]);
    if (!server.mayLogErrors)
      expect(server.logs.filter(({ level }) => level === "error")).toEqual([]);
  });
  return server;
}
