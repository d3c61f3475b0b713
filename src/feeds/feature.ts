import type { Feature } from "../platform/work/feature.ts";

export const feeds: Feature = {};
