import type { App } from "./app.ts";
import { type Env, missingBindings } from "./bindings.ts";
import { type Config, readConfig } from "./config.ts";
import { Database } from "./db/database.ts";
import { migrate } from "./db/migrate.ts";
import { Refusal, SetupError } from "./errors.ts";
import { log } from "./log/logger.ts";
import { withLogBuffer } from "./log/scope.ts";
import { readPinnedOrigin } from "./origin.ts";
import { isRestoring, RESTORING } from "./restoring.ts";
import { finishTrace } from "./tracing/finish.ts";
import type { Feature } from "./work/feature.ts";

/** For a cron tick or a queue message before any request has named an origin. No id uses it. */
const NO_ORIGIN = "https://origin.invalid";

export class BeingRestored extends Refusal {
  constructor() {
    super(503, RESTORING, { headers: { "Retry-After": "300" } });
  }
}

export interface Invocation {
  env: Env;
  ctx: Pick<ExecutionContext, "waitUntil">;
  requestId: string;
  /** Of its root span. */
  name: string;
  traceparent?: string | undefined;
  /** It belongs to a restore, and so may run while one is under way. */
  restores?: boolean;
  /** The request's own, which stands in until an origin is configured or pinned. */
  origin?: string;
}

/** Gives the `App`, or throws what prevents it. */
export type Open = () => Promise<App>;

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
   * Runs `work` with a log buffer of its own. Its result is handed out at once; deferred work, the
   * trace and the flush of the log go on under `waitUntil`.
   */
  invoke<T>(invocation: Invocation, work: (open: Open) => Promise<T>): Promise<T> {
    const { env, ctx, requestId } = invocation;
    const setup = this.#setupOf(env);
    const result = Promise.withResolvers<T>();
    const fields: Record<string, string> = { request_id: requestId };
    const deferred: Promise<unknown>[] = [];
    const defer = (promise: Promise<unknown>): void => {
      deferred.push(
        promise.catch((error: unknown) => log.error("Deferred work failed", { error })),
      );
    };
    let app: App | undefined;
    const open = async (): Promise<App> => {
      app = await this.#open(invocation, setup, defer);
      return app;
    };
    const run = (): Promise<void> => work(open).then(result.resolve, result.reject);

    const runTraced = async (): Promise<void> => {
      const { startRecording } = await import("./tracing/recorder.ts");
      const { name, origin, traceparent } = invocation;
      const recording = startRecording(name, origin !== undefined, traceparent);
      fields.trace_id = recording.traceId;
      await recording.run(run);
      if (app) finishTrace(app, recording.spans);
    };
    const isTraced = setup.config.trace || setup.config.otlpEndpoint !== null;
    const runThenDispose = (): Promise<void> =>
      withLogBuffer(setup.config, fields, async () => {
        await (isTraced ? runTraced() : run());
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
    if (this.#pinnedOrigin === null) {
      // A restore pins the origin last, so a working server never pays for this check.
      const [pinned, restoring] = await Promise.all([readPinnedOrigin(db), isRestoring(db)]);
      if (restoring && !invocation.restores) throw new BeingRestored();
      this.#pinnedOrigin = pinned;
    }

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
