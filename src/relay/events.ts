import type { Actor } from "../accounts/actor.ts";
import { defineEvent } from "../platform/work/events.ts";
import type { RelayStyle } from "./subscription.ts";

export interface SubscriptionRequest {
  /** The subscription's id, for `decideSubscription`. */
  id: string;
  actor: Actor;
  style: RelayStyle;
  /** Keeps it pending, even when `RELAY` is `open`. */
  hold(): void;
}

/** A server asks to join the relay. Emitted in the change that stores its subscription. */
export const subscriptionRequested = defineEvent<SubscriptionRequest>("subscription requested");
