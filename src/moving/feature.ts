import { actorDeleted } from "../accounts/events.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { followImported, forgetImport } from "./follow-imported.ts";

export const moving: Feature = {
  tasks: [followImported],
  listeners: [on(actorDeleted, forgetImport)],
};
