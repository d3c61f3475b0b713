import { AsyncLocalStorage } from "node:async_hooks";
import { type Context, type ContextManager, ROOT_CONTEXT } from "@opentelemetry/api";

/** OpenTelemetry's own is CommonJS, and brings `createHook` and `EventEmitter`, which Workers do not need. */
export function createContextManager(): ContextManager {
  const storage = new AsyncLocalStorage<Context>();
  const manager: ContextManager = {
    active: () => storage.getStore() ?? ROOT_CONTEXT,
    with: (context, work, self, ...given) => storage.run(context, () => work.apply(self, given)),
    bind: (context, target) =>
      typeof target === "function"
        ? storage.run(context, () =>
            AsyncLocalStorage.bind(target as typeof target & (() => unknown)),
          )
        : target,
    enable: () => manager,
    disable: () => manager,
  };
  return manager;
}
