import { activityReceived } from "../accounts/arrival.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { receiveFlag } from "./flags.ts";
import { endSuspendedFollows } from "./suspensions.ts";

export const moderation: Feature = {
  tasks: [endSuspendedFollows],
  listeners: [on(activityReceived, receiveFlag)],
};
