import { vocabularyWith } from "../activitystreams/vocabulary.ts";
import { type Fields, object, type Rule, required, stringsOf } from "../checks.ts";
import { describe, type Spot } from "../spot.ts";
import { absoluteUri, httpUrl, text } from "../values.ts";
import {
  BASELINE,
  citableResult,
  contextPage,
  offeredPage,
  result,
  triple,
  types,
} from "./shapes.ts";
import type { PatternName } from "./types.ts";

export interface Pattern {
  /** What is reported as `pattern`. */
  readonly name: string;
  /** The standard pattern that this one is or extends. */
  readonly kind: PatternName | null;
  /** The values that a notification's `type` must all include. */
  readonly type: readonly string[];
  readonly rule: Rule;
}

function repliesToItsObject(spot: Spot): void {
  const [reply, id] = [spot.at("inReplyTo"), spot.at("object").at("id").value];
  if (absoluteUri.accepts(reply.value) && absoluteUri.accepts(id) && reply.value !== id) {
    reply.expected(`the same as object.id, ${describe(id)}`);
  }
}

function concernsItsObject(spot: Spot): void {
  const [id, related] = [spot.at("context").at("id"), spot.at("object").at("as:object").value];
  if (httpUrl.accepts(id.value) && absoluteUri.accepts(related) && id.value !== related) {
    id.expected(`the same as object.as:object, ${describe(related)}`);
  }
}

function shape(fields: Fields, ...rules: Rule[]): Rule {
  return object({ ...BASELINE, ...fields }, ...rules).rule;
}

const baseline = shape({});
// Only the id of the embedded Offer is checked: the specification's own examples would fail more.
const answer = shape({ inReplyTo: required(absoluteUri) }, repliesToItsObject);
const complaint = shape({ inReplyTo: required(absoluteUri), summary: required(text) });
const request = shape({ object: required(offeredPage) });
const context = required(contextPage);
const assessment = shape({ object: required(citableResult), context });
const relationship = shape({ object: required(triple), context }, concernsItsObject);
const serviceResult = shape({ object: required(result), context });

function standard(name: PatternName, rule: Rule, ...type: string[]): Pattern {
  return { name, kind: name, type, rule };
}

/** The first that fits is taken, so the bare Announce comes last. */
const STANDARD_PATTERNS: readonly Pattern[] = [
  standard("accept", answer, "Accept"),
  standard("reject", answer, "Reject"),
  standard("tentatively-accept", answer, "TentativeAccept"),
  standard("tentatively-reject", answer, "TentativeReject"),
  standard(
    "unprocessable-notification",
    complaint,
    "Flag",
    "coar-notify:UnprocessableNotification",
  ),
  standard("undo-offer", answer, "Undo"),
  standard("request-review", request, "Offer", "coar-notify:ReviewAction"),
  standard("request-endorsement", request, "Offer", "coar-notify:EndorsementAction"),
  standard("announce-review", assessment, "Announce", "coar-notify:ReviewAction"),
  standard("announce-endorsement", assessment, "Announce", "coar-notify:EndorsementAction"),
  standard("announce-relationship", relationship, "Announce", "coar-notify:RelationshipAction"),
  standard("announce-service-result", serviceResult, "Announce"),
];

export function toPattern(pattern: PatternName | Pattern): Pattern {
  if (typeof pattern !== "string") return pattern;
  const known = STANDARD_PATTERNS.find(({ name }) => name === pattern);
  if (known) return known;
  const names = STANDARD_PATTERNS.map(({ name }) => name).join(", ");
  throw new TypeError(`There is no pattern "${pattern}"; the standard ones are ${names}`);
}

export interface PatternOptions {
  name: string;
  /** The pattern whose `type` and rules it inherits; without one, the rules that all share. */
  extends?: PatternName | Pattern;
  /** Further values that `type` must include. With none, it stands in for the one it extends. */
  type?: string | readonly string[];
  /** Checked as well as the inherited fields, never instead of them. */
  fields?: Fields;
  rules?: readonly Rule[];
}

/**
 * Describes a pattern of your own, for the `patterns` option.
 *
 * @throws {TypeError} when its `type` would hold no Activity Streams activity type.
 */
export function definePattern(options: PatternOptions): Pattern {
  const base = options.extends === undefined ? null : toPattern(options.extends);
  const type = [...new Set([...(base?.type ?? []), ...stringsOf(options.type)])];
  if (!base && !vocabularyWith().lineage(type).has("Activity")) {
    throw new TypeError(`The pattern ${options.name} needs an activity type, such as Offer`);
  }
  const own = object(options.fields ?? {}, ...(options.rules ?? []));
  const rule: Rule = (spot) => {
    (base?.rule ?? baseline)(spot);
    own.rule(spot);
  };
  return { name: options.name, kind: base?.kind ?? null, type, rule };
}

/** The pattern that a `type` selects. A custom one wins unless another asks for more types. */
export function findPattern(type: unknown, custom: readonly Pattern[] = []): Pattern | null {
  const present = new Set(stringsOf(type));
  const fits = (pattern: Pattern): boolean => pattern.type.every((name) => present.has(name));
  const candidates = [...custom.filter(fits), ...STANDARD_PATTERNS.filter(fits).slice(0, 1)];
  return candidates.sort((a, b) => b.type.length - a.type.length)[0] ?? null;
}

export const EXPECTED_PATTERN =
  'the types of a COAR Notify pattern, such as "Accept" or ["Offer", "coar-notify:ReviewAction"]';

/** The rule for a notification whose `type` selects no pattern. */
export function unrecognised(spot: Spot): void {
  baseline(spot);
  if (types.accepts(spot.at("type").value)) spot.at("type").expected(EXPECTED_PATTERN);
}
