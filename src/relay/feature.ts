import { actorDeleted } from "../accounts/events.ts";
import { inboxesGone } from "../delivery/events.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { relayNamed } from "./announced.ts";
import { sweepRelayed } from "./relayed.ts";
import { dropSubscribersAt, forgetSubscriber } from "./subscribers.ts";

export const relay: Feature = {
  tasks: [relayNamed],
  listeners: [on(inboxesGone, dropSubscribersAt), on(actorDeleted, forgetSubscriber)],
  sweeps: [sweepRelayed],
};
