// The Worker that the real local queues deliver to. Each message names the test server that sent it.

export default {
  async queue(batch, _env, ctx) {
    for (const message of batch.messages) {
      // Through a global, because this module and the tests may be loaded apart.
      await globalThis.testServers?.get(message.body.server)?.consume(batch.queue, message, ctx);
    }
  },
};
