import type { Feature } from "../platform/work/feature.ts";
import type { Hooks } from "./index.ts";

export function bots(_hooks: Hooks): Feature {
  return {};
}
