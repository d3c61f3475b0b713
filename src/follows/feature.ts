import { actorDeleted } from "../accounts/events.ts";
import { inboxesGone } from "../delivery/events.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { lullFollowers } from "./dormancy.ts";
import { forgetActor, forgetFollowers } from "./forget.ts";
import { confirmMove, moveFollowers } from "./move.ts";

export const follows: Feature = {
  tasks: [confirmMove, moveFollowers, forgetFollowers],
  listeners: [on(inboxesGone, lullFollowers), on(actorDeleted, forgetActor)],
};
