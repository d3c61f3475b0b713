import { isJsonObject } from "../../platform/json.ts";
import { type Check, object, type Rule, required, stringsOf } from "../checks.ts";
import { type ErrorTree, Findings, flatten } from "../findings.ts";
import { runRule } from "../run.ts";
import { type ValidateOptions, validate } from "../validate.ts";
import { absoluteUri, httpUrl, nonEmptyText } from "../values.ts";
import { EXPECTED_PATTERN, findPattern, type Pattern } from "./patterns.ts";
import { contexts, contextsIn, identified } from "./shapes.ts";
import { type ReceivedNotification, viewOf } from "./view.ts";

export interface InboxOptions extends Omit<ValidateOptions, "as"> {
  /** Take only what is valid. */
  strict?: boolean;
}

export type InboxVerdict =
  | { taken: true; pattern: string | null; warnings: ErrorTree; notification: ReceivedNotification }
  | { taken: false; pattern: string | null; warnings: ErrorTree; errors: ErrorTree };

/**
 * Decides whether an inbox takes a notification. Real senders break many rules, so it is refused
 * only when one cannot tell what it is, who sent it or what it is about. Every other finding is
 * a warning.
 */
export function inboxVerdict(document: unknown, options: InboxOptions = {}): InboxVerdict {
  const report = validate(document, { ...options, as: "notify" });
  if (!isJsonObject(document) || (options.strict && !report.valid)) {
    return {
      taken: false,
      pattern: report.pattern,
      errors: report.errors,
      warnings: report.warnings,
    };
  }
  const pattern = findPattern(document.type, options.patterns);
  const refusals = runRule(essentials(pattern), document).errors;
  const warnings = new Findings();
  for (const { keys, message } of [...flatten(report.errors), ...flatten(report.warnings)]) {
    if (refusals.messagesAt(keys).length === 0) warnings.add(keys, message);
  }
  const common = { pattern: report.pattern, warnings: warnings.tree };
  return refusals.reported > 0
    ? { taken: false, ...common, errors: refusals.tree }
    : { taken: true, ...common, notification: viewOf(document, pattern) };
}

/** DSpace still sends this request, which COAR Notify 1.0.0 withdrew. */
const withdrawnIngestOffer: Check = {
  expected: EXPECTED_PATTERN,
  rule: (spot) => {
    const types = stringsOf(spot.value);
    if (!types.includes("Offer") || !types.includes("coar-notify:IngestAction")) {
      spot.expected(EXPECTED_PATTERN);
    }
  },
};

function essentials(pattern: Pattern | null): Rule {
  const service = required(object({ id: required(httpUrl) }));
  const member = required(nonEmptyText);
  const triple = object({
    id: required(absoluteUri),
    "as:subject": member,
    "as:relationship": member,
    "as:object": member,
  });
  return object({
    "@context": required(contexts(contextsIn)),
    id: required(absoluteUri),
    type: pattern ? required() : required(withdrawnIngestOffer),
    origin: service,
    target: service,
    object: required(pattern?.kind === "announce-relationship" ? triple : identified),
    context: identified,
    inReplyTo: absoluteUri,
  }).rule;
}
