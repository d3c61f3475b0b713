import type { PatternName, ReceivedNotification } from "../validation/index.ts";

export const REQUEST_STATES = [
  "requested",
  "tentatively-accepted",
  "tentatively-rejected",
  "accepted",
  "rejected",
  "withdrawn",
  "announced",
] as const;
export type RequestState = (typeof REQUEST_STATES)[number];

export type Role = "requester" | "responder";

export interface Move {
  to: RequestState;
  /** Only this end of the thread can make it. */
  by: Role;
  /** The states that it leaves as they are. Retries can bring an earlier answer after a later one. */
  tooLateAfter: RequestState[];
}

function answer(to: RequestState, ...tooLateAfter: RequestState[]): Move {
  return { to, by: "responder", tooLateAfter: [...tooLateAfter, "withdrawn"] };
}

const REQUEST: Move = { to: "requested", by: "requester", tooLateAfter: [] };

// A service may publish its reviews first, and then reject the work or ask for a revision.
const ANSWERS: Partial<Record<PatternName, Move>> = {
  "tentatively-accept": answer("tentatively-accepted", "accepted", "rejected", "announced"),
  "tentatively-reject": answer("tentatively-rejected", "accepted", "rejected"),
  accept: answer("accepted", "announced"),
  reject: answer("rejected"),
  "undo-offer": { to: "withdrawn", by: "requester", tooLateAfter: [] },
};

export function isAnnouncement({ kind }: ReceivedNotification): boolean {
  return kind?.startsWith("announce-") ?? false;
}

/** What a notification does to the request that began its thread. */
export function moveOf(view: ReceivedNotification): Move | null {
  if (isAnnouncement(view)) return answer("announced");
  return (view.kind && ANSWERS[view.kind]) ?? (view.types.includes("Offer") ? REQUEST : null);
}
