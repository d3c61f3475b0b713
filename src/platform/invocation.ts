import type { App } from "./app.ts";
import { type Env, missingBindings } from "./bindings.ts";
import { type Config, readConfig } from "./config.ts";
import { Database } from "./db/database.ts";
import { migrate } from "./db/migrate.ts";
import { log } from "./log/logger.ts";
import { withLogBuffer } from "./log/scope.ts";
import { readPinnedOrigin } from "./origin.ts";
import type { Feature } from "./work/feature.ts";

/** For a cron tick or a queue message before any request has named an origin. No id uses it. */
const NO_ORIGIN = "https://origin.invalid";

/** A binding is missing or a variable is bad. The message names which, and holds no secret. */
export class SetupError extends Error {}

export interface Invocation {
  env: Env;
  ctx: Pick<ExecutionContext, "waitUntil">;
  requestId: string;
  /** The request's own, which stands in until an origin is configured or pinned. */
  origin?: string;
}

interface Setup {
  config: Config;
  problems: string[];
}

/** What a Worker keeps between invocations: only finished values, never a promise. */
export class Isolate {
  readonly #features: Feature[];
  readonly #setups = new WeakMap<Env, Setup>();
  #isMigrated = false;
  #isListening = false;
  #pinnedOrigin: string | null = null;

  constructor(features: Feature[]) {
    this.#features = features;
  }

  /**
   * Runs `work` with a log buffer of its own. Its result is handed out at once; deferred work and
   * the flush of the log go on under `waitUntil`. `open` gives the `App`, or throws what prevents it.
   */
  invoke<T>(invocation: Invocation, work: (open: () => Promise<App>) => Promise<T>): Promise<T> {
    const { env, ctx, requestId } = invocation;
    const setup = this.#setupOf(env);
    const result = Promise.withResolvers<T>();
    const deferred: Promise<unknown>[] = [];
    const defer = (promise: Promise<unknown>): void => {
      deferred.push(
        promise.catch((error: unknown) => log.error("Deferred work failed", { error })),
      );
    };
    const runThenDispose = (): Promise<void> =>
      withLogBuffer(setup.config, { request_id: requestId }, async () => {
        await work(() => this.#open(invocation, setup, defer)).then(result.resolve, result.reject);
        for (const promise of deferred) await promise;
      });
    ctx.waitUntil(runThenDispose().catch(result.reject));
    return result.promise;
  }

  #setupOf(env: Env): Setup {
    let setup = this.#setups.get(env);
    if (!setup) {
      const { config, problems } = readConfig(env);
      setup = { config, problems: [...missingBindings(env), ...problems] };
      this.#setups.set(env, setup);
    }
    return setup;
  }

  async #open(
    invocation: Invocation,
    { config, problems }: Setup,
    defer: App["defer"],
  ): Promise<App> {
    if (problems.length > 0) throw new SetupError(problems.join(" "));
    const { env, requestId } = invocation;
    const db = new Database(env.DB);
    if (!this.#isMigrated) await migrate(db);
    this.#isMigrated = true;
    this.#pinnedOrigin ??= await readPinnedOrigin(db);

    const origin = this.#pinnedOrigin ?? config.origin ?? invocation.origin ?? NO_ORIGIN;
    const handleHost = config.handleHost ?? new URL(origin).host;
    const app: App = { env, config, db, origin, handleHost, requestId, isolate: this, defer };
    if (!this.#isListening) {
      for (const listen of this.#features.flatMap(({ listeners = [] }) => listeners)) listen(app);
      this.#isListening = true;
    }
    return app;
  }
}
