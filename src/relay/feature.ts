import type { Feature } from "../platform/work/feature.ts";

export const relay: Feature = {};
