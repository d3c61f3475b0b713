import type { App } from "../platform/app.ts";
import { type Sql, sql } from "../platform/db/sql.ts";
import { insist } from "../platform/input.ts";
import type { Change } from "../platform/work/change.ts";
import type { State } from "./types.ts";

const KEY_LENGTH = 2000;
const VALUE_LENGTH = 100_000;

function checkKey(key: string): void {
  insist(
    typeof key === "string" && key.length <= KEY_LENGTH,
    `A state key must be a string of at most ${KEY_LENGTH} characters`,
  );
}

/** One try's view of an owner's state. Values are JSON text, and null stands for none. */
export class StateBuffer {
  readonly #app: App;
  readonly #owner: string;
  readonly #read = new Map<string, string | null>();
  readonly #written = new Map<string, string | null>();

  /** What the hook is given. */
  readonly handle: State = {
    get: async (key) => {
      const json = await this.#get(key);
      return json === null ? undefined : JSON.parse(json);
    },
    set: async (key, value) => this.#set(key, JSON.stringify(value) ?? null),
    delete: async (key) => this.#set(key, null),
  };

  constructor(app: App, owner: string) {
    this.#app = app;
    this.#owner = owner;
  }

  /** Adds the writes to `change`, which then fails if another run has written over what was read. */
  save(change: Change): void {
    for (const [key, value] of this.#written) {
      const before = this.#read.get(key);
      if (before === value) continue;
      if (before !== undefined) change.require(sql`(SELECT value ${this.#row(key)}) IS ${before}`);
      change.add(
        value === null
          ? sql`DELETE ${this.#row(key)}`
          : sql`INSERT OR REPLACE INTO bot_state VALUES (${this.#owner}, ${key}, ${value})`,
      );
    }
  }

  #row(key: string): Sql {
    return sql`FROM bot_state WHERE owner = ${this.#owner} AND key = ${key}`;
  }

  async #get(key: string): Promise<string | null> {
    checkKey(key);
    if (this.#written.has(key)) return this.#written.get(key) ?? null;
    if (!this.#read.has(key)) {
      this.#read.set(key, await this.#app.db.value<string>(sql`SELECT value ${this.#row(key)}`));
    }
    return this.#read.get(key) ?? null;
  }

  #set(key: string, json: string | null): void {
    checkKey(key);
    insist(
      (json?.length ?? 0) <= VALUE_LENGTH,
      `The state value of "${key}" is past the limit of ${VALUE_LENGTH} characters`,
    );
    this.#written.set(key, json);
  }
}
