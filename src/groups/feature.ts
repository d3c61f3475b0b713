import type { Feature } from "../platform/work/feature.ts";

export const groups: Feature = {};
