import { isJsonObject } from "../../platform/json.ts";
import { ApiError } from "../api.ts";
import { defineCommand, defineGroup, file } from "../command.ts";
import { readJson } from "../files.ts";
import type { Session } from "../session.ts";
import { type Findings, listFindings } from "./validate.ts";

/** The error's one line has room for the first finding only. */
function showFindings(session: Session, error: unknown): void {
  const refusal = error instanceof ApiError ? error.answer.json() : null;
  if (!isJsonObject(refusal) || !isJsonObject(refusal.errors)) return;
  session.show(refusal, listFindings({ errors: {}, warnings: {}, ...refusal } as Findings));
}

const send = defineCommand(
  "send",
  "Send a notification to the inbox of its target.",
  file("JSON, or - for standard input."),
  async (path, session) => {
    const admin = await session.admin();
    const notification = await readJson(path);
    try {
      const sent = await admin.call<{ id: string }>("POST", "/notify/outbox", notification);
      session.show(sent, [`Queued ${sent.id}. If it cannot be sent, fedge deliveries lists it.`]);
    } catch (error) {
      showFindings(session, error);
      throw error;
    }
  },
);

export const notify = defineGroup("notify", "Send COAR Notify notifications.", send);
