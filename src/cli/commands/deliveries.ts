import { object } from "@optique/core/constructs";
import { multiple, optional } from "@optique/core/modifiers";
import { command, option } from "@optique/core/primitives";
import { choice, string } from "@optique/core/valueparser";
import { defineCommand, help, word } from "../command.ts";
import { count, table } from "../output.ts";

interface Delivery {
  id: string;
  inbox: string;
  state: string;
  attempts: number;
  last_status: number | null;
  last_error: string | null;
  next_attempt_at: string | null;
}

const HEADINGS = ["ID", "STATE", "TRIES", "NEXT TRY", "INBOX", "LAST ERROR"];

export const deliveries = defineCommand(
  "deliveries",
  "List the deliveries that are being retried or have failed.",
  object({
    retry: optional(
      command("retry", multiple(word("ID", "Default: all of them.")), {
        brief: help("Try deliveries again now.").description,
      }),
    ),
    state: optional(
      option(
        "--state",
        choice(["retrying", "failed"], { metavar: "STATE" }),
        help("List only these."),
      ),
    ),
    host: optional(option("--host", string({ metavar: "HOST" }), help("Only to this server."))),
  }),
  async ({ retry, state, host }, session) => {
    const admin = await session.admin();
    if (retry) {
      if (state) throw new Error("--state only narrows the list; give retry ids or --host");
      const ids = retry.length > 0 ? retry : undefined;
      const result = await admin.call<{ retried: number }>("POST", "/deliveries/retry", {
        ids,
        host,
      });
      if (ids && result.retried === 0)
        throw new Error(`No delivery has the id ${ids.join(" or ")}`);
      return session.show(result, [`Retrying ${count(result.retried, "delivery", "deliveries")}`]);
    }
    const items = await admin.list<Delivery>("/deliveries", { state, host });
    const rows = items.map((item) => [
      item.id,
      item.state,
      item.attempts,
      item.next_attempt_at,
      item.inbox,
      item.last_error ?? item.last_status,
    ]);
    session.show(items, rows.length > 0 ? table(HEADINGS, rows) : ["No deliveries need attention"]);
  },
);
