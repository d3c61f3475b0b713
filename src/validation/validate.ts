import { isJsonObject } from "../platform/json.ts";
import { checkActivityStreams } from "./activitystreams/document.ts";
import type { TypeDefinition } from "./activitystreams/vocabulary.ts";
import type { ErrorTree } from "./findings.ts";
import { findPattern, type Pattern, unrecognised } from "./notify/patterns.ts";
import { contextsIn, isNotifyContext } from "./notify/shapes.ts";
import type { Notification, PatternName } from "./notify/types.ts";
import { runRule } from "./run.ts";

export type Standard = "notify" | "activitystreams";

export interface ValidateOptions {
  /** When absent, a document that names a Notify context is checked as a notification. */
  as?: Standard;
  patterns?: readonly Pattern[];
  types?: readonly TypeDefinition[];
}

export interface Report {
  /** No errors. Warnings do not count. */
  valid: boolean;
  /** The Notify pattern that `type` selects, even if the notification is not valid. */
  pattern: string | null;
  errors: ErrorTree;
  warnings: ErrorTree;
}

/** The standard that a document's `@context` asks for. */
export function standardOf(document: unknown): Standard {
  const contexts = isJsonObject(document) ? contextsIn(document["@context"]) : [];
  return contexts.some(isNotifyContext) ? "notify" : "activitystreams";
}

/** Reports all that is wrong with a parsed document. It never changes it, or throws because of it. */
export function validate(document: unknown, options: ValidateOptions = {}): Report {
  const isNotify = (options.as ?? standardOf(document)) === "notify";
  const pattern =
    isNotify && isJsonObject(document) ? findPattern(document.type, options.patterns) : null;
  const rule = isNotify ? (pattern?.rule ?? unrecognised) : checkActivityStreams;
  const { errors, warnings } = runRule(rule, document, options.types);
  return {
    valid: errors.reported === 0,
    pattern: pattern?.name ?? null,
    errors: errors.tree,
    warnings: warnings.tree,
  };
}

/** Whether a document is a valid notification of a standard pattern: the named one, or any. */
export function isNotification<P extends PatternName = PatternName>(
  document: unknown,
  pattern?: P,
): document is Notification<P> {
  const report = validate(document, { as: "notify" });
  return report.valid && (pattern === undefined || report.pattern === pattern);
}
