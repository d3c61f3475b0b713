import type { Env } from "./bindings.ts";
import type { Config } from "./config.ts";
import type { Database } from "./db/database.ts";

/** What one invocation (a request, a queue message or a cron tick) works with. */
export interface App {
  readonly env: Env;
  readonly config: Config;
  readonly db: Database;
  /** The origin in every id. */
  readonly origin: string;
  /** The part of a handle after `@name@`. */
  readonly handleHost: string;
  readonly requestId: string;
  /** The same object for every invocation that this isolate serves. */
  readonly isolate: object;
  /** Lets work finish after the response. Work that must happen is a task instead. */
  defer(work: Promise<unknown>): void;
}

function keptBy<T>(ownerOf: (app: App) => object, create: (app: App) => T): (app: App) => T {
  const values = new WeakMap<object, T>();
  return (app) => {
    const owner = ownerOf(app);
    if (!values.has(owner)) values.set(owner, create(app));
    return values.get(owner) as T;
  };
}

/** A value made on first use and kept between invocations. It must never hold a pending promise. */
export function perIsolate<T>(create: () => T): (app: App) => T {
  return keptBy((app) => app.isolate, create);
}

/** A value made on first use and kept until the invocation ends. */
export function perInvocation<T>(create: (app: App) => T): (app: App) => T {
  return keptBy((app) => app, create);
}

/** `load` runs once in an invocation, with the input of the first call. For a task, that is its payload. */
export function onceAnInvocation<Input, T>(
  load: (app: App, input: Input) => T,
): (app: App, input: Input) => T {
  const loaded = perInvocation((): { value?: T } => ({}));
  return (app, input) => {
    const memo = loaded(app);
    memo.value ??= load(app, input);
    return memo.value;
  };
}

export function siteName(app: App): string {
  return app.config.siteName ?? app.handleHost;
}
