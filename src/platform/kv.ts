import type { KvKey, KvStore, KvStoreListEntry, KvStoreSetOptions } from "@fedify/fedify";
import { log } from "./log/logger.ts";
import { digest } from "./secrets.ts";
import { DAY, SECOND } from "./time.ts";

const DEFAULT_TTL_SECONDS = (30 * DAY) / SECOND;
const LEAST_TTL_SECONDS = 60;

/** Hashed, because a part may be a URL and KV keys end at 512 bytes. */
function nameOf(key: readonly string[]): string {
  return `federation:${key.map((part) => `${digest(part).slice(0, 22)}:`).join("")}`;
}

/**
 * Federation state in Workers KV, as Fedify's `KvStore`. All of it can be learnt again, and
 * writes are scarce: so an unchanged value is not written, and a failure only costs a miss.
 */
export class FederationStore implements KvStore {
  readonly #kv: KVNamespace;

  constructor(kv: KVNamespace) {
    this.#kv = kv;
  }

  async get<T = unknown>(key: KvKey): Promise<T | undefined> {
    return (await this.#read(nameOf(key)))?.value as T | undefined;
  }

  async set(key: KvKey, value: unknown, options: KvStoreSetOptions = {}): Promise<void> {
    if (JSON.stringify(await this.get(key)) === JSON.stringify(value)) return;
    const seconds = Math.ceil(options.ttl?.total("second") ?? DEFAULT_TTL_SECONDS);
    const expirationTtl = Math.max(seconds, LEAST_TTL_SECONDS);
    await this.#kv
      .put(nameOf(key), JSON.stringify({ key, value }), { expirationTtl })
      .catch(shrugOff);
  }

  async delete(key: KvKey): Promise<void> {
    await this.#kv.delete(nameOf(key)).catch(shrugOff);
  }

  async *list(prefix?: KvKey): AsyncIterable<KvStoreListEntry> {
    let cursor: string | null = null;
    do {
      const page: KVNamespaceListResult<unknown> = await this.#kv.list({
        prefix: nameOf(prefix ?? []),
        cursor,
      });
      for (const { name } of page.keys) {
        const entry = await this.#read(name);
        if (entry) yield entry;
      }
      cursor = page.list_complete ? null : page.cursor;
    } while (cursor !== null);
  }

  #read(name: string): Promise<KvStoreListEntry | null> {
    return this.#kv.get<KvStoreListEntry>(name, "json").catch(shrugOff);
  }
}

function shrugOff(error: unknown): null {
  log.warning("KV failed; going on without it", { error });
  return null;
}
