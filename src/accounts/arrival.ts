import type { WireActivity } from "../activitypub/types.ts";
import { defineEvent } from "../platform/work/events.ts";
import type { Actor } from "./actor.ts";

/** An activity whose actor's signature has been verified. */
export interface Arrival {
  activity: WireActivity;
  actor: Actor;
  /** The actor itself delivered it, within the hour. Otherwise anyone may have, at any time. */
  firstHand: boolean;
  /** Who delivered it, by a verified HTTP signature. May need a fetch, so ask only if it matters. */
  courier(): Promise<Actor | null>;
  /** The local account whose own inbox it was posted to. */
  inboxOwner: Actor | null;
  /** The body as it came. */
  text(): string;
}

/** An activity is being taken in. It may be a repeat, and then the change may not commit. */
export const activityReceived = defineEvent<Arrival>("activity received");
