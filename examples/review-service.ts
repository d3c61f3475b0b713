import { createWorker, text } from "fedge";
import { buildReply, definePattern, oneOf, required, validate } from "fedge/validation";

/** A request for a review that also says which field the work is in. */
const patterns = [
  definePattern({
    name: "request-field-review",
    extends: "request-review",
    fields: { field: required(oneOf("ecology", "genetics")) },
  }),
];

export default createWorker({
  patterns,
  hooks: {
    async onNotify(server, { pattern, document, object }) {
      if (pattern !== "request-field-review") return;
      // Unless NOTIFY_STRICT is set, the inbox also takes requests that break the pattern.
      if (validate(document, { patterns }).errors.field) {
        const summary = 'We review only works whose field is "ecology" or "genetics"';
        return server.notify(buildReply(document, "reject", { summary }));
      }
      await server.notify(buildReply(document, "accept"));
      const bot = await server.bot("reviews");
      await bot.publish(text`Now under review: ${object.url ? new URL(object.url) : object.id}`);
    },
  },
});
