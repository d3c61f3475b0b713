import type { Feature } from "../platform/work/feature.ts";
import type { Pattern } from "../validation/index.ts";

export function notify(_patterns: readonly Pattern[]): Feature {
  return {};
}
