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

interface Move {
  /** Only this end of the thread can make it. */
  by: Role;
  /** The states that it leaves as they are. Retries can bring an earlier answer after a later one. */
  tooLateAfter: RequestState[];
}

function answer(...tooLateAfter: RequestState[]): Move {
  return { by: "responder", tooLateAfter: [...tooLateAfter, "withdrawn"] };
}

// A service may publish its reviews first, and then reject the work or ask for a revision.
export const MOVES: Record<RequestState, Move> = {
  requested: { by: "requester", tooLateAfter: [] },
  "tentatively-accepted": answer("accepted", "rejected", "announced"),
  "tentatively-rejected": answer("accepted", "rejected"),
  accepted: answer("announced"),
  rejected: answer(),
  announced: answer(),
  withdrawn: { by: "requester", tooLateAfter: [] },
};

const ANSWERS: Partial<Record<PatternName, RequestState>> = {
  "tentatively-accept": "tentatively-accepted",
  "tentatively-reject": "tentatively-rejected",
  accept: "accepted",
  reject: "rejected",
  "undo-offer": "withdrawn",
};

export function isAnnouncement({ kind }: ReceivedNotification): boolean {
  return kind?.startsWith("announce-") ?? false;
}

/** The state to which a notification moves the request that began its thread. */
export function moveOf(view: ReceivedNotification): RequestState | null {
  if (isAnnouncement(view)) return "announced";
  return (view.kind && ANSWERS[view.kind]) ?? (view.types.includes("Offer") ? "requested" : null);
}
