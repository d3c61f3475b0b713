import { isJsonObject, isTooDeep, MAX_JSON_DEPTH } from "../platform/json.ts";
import { type TypeDefinition, vocabularyWith } from "./activitystreams/vocabulary.ts";
import type { Rule } from "./checks.ts";
import { Findings } from "./findings.ts";
import { type Run, Spot } from "./spot.ts";

/** Runs a rule over a document, once it is known to be an object that is safe to descend. */
export function runRule(rule: Rule, document: unknown, types?: readonly TypeDefinition[]): Run {
  const run: Run = {
    errors: new Findings(),
    warnings: new Findings(),
    visited: new Map(),
    vocabulary: vocabularyWith(types),
  };
  const top = new Spot(document, run);
  if (!isJsonObject(document)) top.expected("a JSON object");
  else if (isTooDeep(document)) top.error(`Expected at most ${MAX_JSON_DEPTH} levels of nesting`);
  else rule(top);
  return run;
}
