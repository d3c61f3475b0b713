import type { Feature } from "../platform/work/feature.ts";
import { removeFiles, sweepMedia } from "./use.ts";

export const media: Feature = { tasks: [removeFiles], sweeps: [sweepMedia] };
