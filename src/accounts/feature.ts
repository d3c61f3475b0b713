import { sweepTombstones } from "../activitypub/tombstones.ts";
import type { Feature } from "../platform/work/feature.ts";
import { refreshActor } from "./remote.ts";

export const accounts: Feature = { tasks: [refreshActor], sweeps: [sweepTombstones] };
