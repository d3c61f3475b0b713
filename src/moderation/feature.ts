import { activityReceived } from "../accounts/arrival.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { receiveFlag } from "./flags.ts";

export const moderation: Feature = { listeners: [on(activityReceived, receiveFlag)] };
