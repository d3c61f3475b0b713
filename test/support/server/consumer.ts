// The Worker that the real local queues deliver to. Each message names the test server that sent it.

import { WorkerEntrypoint } from "cloudflare:workers";

// The pool (0.23) wraps its entrypoint's prototype in one more Proxy for every message, so that
// after a few thousand each takes a second. This puts the first one back each time.
const prototypes = new WeakMap();
const { construct } = Reflect;
Reflect.construct = (base, given, wrapper = base) => {
  if (base === WorkerEntrypoint) {
    if (!prototypes.has(wrapper)) prototypes.set(wrapper, wrapper.prototype);
    wrapper.prototype = prototypes.get(wrapper);
  }
  return construct(base, given, wrapper);
};

export default {
  async queue(batch, _env, ctx) {
    for (const message of batch.messages) {
      // Through a global, because this module and the tests may be loaded apart.
      await globalThis.testServers?.get(message.body.server)?.consume(batch.queue, message, ctx);
    }
  },
};
