import { optional } from "@optique/core/modifiers";
import { INSTANCE_ACTOR } from "../../activitypub/system-actors.ts";
import { route } from "../api.ts";
import { defineCommand } from "../command.ts";
import { type Account, username } from "../commands/account.ts";
import { isLoopback } from "../http.ts";
import { complain, count } from "../output.ts";
import type { Session } from "../session.ts";
import {
  checkHandleHost,
  checkHealth,
  checkInbox,
  checkKey,
  fetchActor,
  finger,
} from "./checks.ts";
import { Fault, ROUTE_FIX, Unreachable } from "./probe.ts";

interface Result {
  name: string;
  ok: boolean;
  detail: string;
  fix: string | null;
}

class Examination {
  readonly results: Result[] = [];
  readonly #inboxes = new Set<string>();

  /** Records how a check went, and gives what it found or its fault. */
  async run<T>(
    name: string,
    check: () => T | Promise<T>,
    describe: (found: T) => string = String,
  ): Promise<T | Fault> {
    try {
      const found = await check();
      this.results.push({ name, ok: true, detail: describe(found), fix: null });
      return found;
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.results.push({ name, ok: false, detail: error.message, fix: error.fix });
      return error;
    }
  }

  /** The steps by which another server comes to trust an actor and deliver to it. */
  async actor(url: string): Promise<void> {
    const actor = await this.run(
      "actor",
      () => fetchActor(url),
      ({ id }) => id,
    );
    if (actor instanceof Fault) return;
    await this.run("key", () => checkKey(actor));

    const { host } = new URL(actor.id);
    const handleHosts = await this.run(
      "webfinger",
      () => finger(actor, host, ROUTE_FIX),
      () => `@${actor.username}@${host} is found`,
    );
    for (const other of handleHosts instanceof Fault ? [] : handleHosts) {
      await this.run("handle host", () => checkHandleHost(actor, other));
    }

    for (const inbox of actor.inboxes.filter((inbox) => !this.#inboxes.has(inbox))) {
      this.#inboxes.add(inbox);
      await this.run("inbox", () => checkInbox(actor, inbox));
    }
  }
}

/** An account to check too, if the admin API names one. The local token stays on this machine. */
async function anyAccount(session: Session, origin: string): Promise<string | undefined> {
  if (!session.givenToken && !isLoopback(new URL(origin))) return undefined;
  try {
    const { items } = await (await session.admin()).call<{ items: Account[] }>("GET", "/accounts");
    return items.find(({ suspended }) => !suspended)?.username;
  } catch {
    return undefined;
  }
}

function toLines({ name, ok, detail, fix }: Result): string[] {
  const line = `${ok ? "ok  " : "FAIL"}  ${name.padEnd(11)}  ${detail}`;
  return fix === null ? [line] : [line, `      Fix: ${fix}.`];
}

export const doctor = defineCommand(
  "doctor",
  "Check the server from outside, as another server sees it.",
  optional(username),
  async (chosen, session) => {
    const origin = await session.origin();
    const examination = new Examination();
    const health = await examination.run("health", () => checkHealth(origin));
    if (!(health instanceof Unreachable)) {
      await examination.actor(origin + INSTANCE_ACTOR.path);
      const name = chosen ?? (await anyAccount(session, origin));
      if (name !== undefined) await examination.actor(origin + route`/users/${name}`);
    }

    const checks = examination.results;
    const failed = checks.filter(({ ok }) => !ok);
    session.show({ ok: failed.length === 0, checks }, checks.flatMap(toLines));
    if (failed[0]) complain(`${count(failed.length, "check")} failed. ${failed[0].detail}`);
  },
);
