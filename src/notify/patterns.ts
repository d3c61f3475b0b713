import { type App, perIsolate } from "../platform/app.ts";
import type { Listener } from "../platform/work/feature.ts";
import type { Pattern } from "../validation/index.ts";

const kept = perIsolate<Pattern[]>(() => []);

export function keepPatterns(patterns: readonly Pattern[]): Listener {
  return (app) => {
    kept(app).push(...patterns);
  };
}

/** Those given to `createWorker`. */
export function customPatterns(app: App): readonly Pattern[] {
  return kept(app);
}
