import * as z from "zod/mini";
import english from "zod/v4/locales/en.js";
import { isJsonObject } from "../platform/json.ts";
import { MAX_FINDINGS } from "./findings.ts";
import type { Spot } from "./spot.ts";

/** Looks at a value, and at its surroundings if need be, and reports what is wrong. */
export type Rule = (spot: Spot) => void;

export interface Check {
  /** Completes "Expected …". */
  readonly expected: string;
  readonly rule: Rule;
  /** How the absence of the field is reported; by default it is not. */
  readonly ifMissing?: "error" | "warning";
}

/** One of the checks of this module, or any Zod schema. */
export type Field = Check | z.core.$ZodType;

/** Checks by property name. A field is optional until it is wrapped in `required`. */
export type Fields = Readonly<Record<string, Field>>;

/** A check of one value by a Zod schema, which is built on first use to keep start-up free. */
export interface ValueCheck<T> extends Check {
  accepts(value: unknown): value is T;
}

export function valueCheck<T>(expected: string, build: () => z.ZodMiniType<T>): ValueCheck<T> {
  let schema: z.ZodMiniType<T> | undefined;
  const accepts = (value: unknown): value is T => {
    schema ??= build();
    return z.validate(schema, value);
  };
  const rule: Rule = (spot) => {
    if (!accepts(spot.value)) spot.expected(expected);
  };
  return { expected, rule, accepts };
}

function toCheck(field: Field): Check {
  return "rule" in field ? field : { expected: "a value", rule: (spot) => runSchema(field, spot) };
}

function runSchema(schema: z.core.$ZodType, spot: Spot): void {
  if (z.validate(schema, spot.value)) return;
  try {
    const { error } = z.safeParse(schema, spot.value, { error: english().localeError });
    for (const issue of error?.issues.slice(0, MAX_FINDINGS + 1) ?? []) {
      issue.path.reduce((above: Spot, key) => above.at(String(key)), spot).error(issue.message);
    }
  } catch (error) {
    // Zod spreads its issues into a call, which overflows the stack when there are very many.
    if (!(error instanceof RangeError)) throw error;
    spot.error("Holds too many faults to list");
  }
}

const anything: Check = { expected: "a value", rule: () => {} };

/** MUST be there. Without a check, it only makes an optional field required. */
export function required(field: Field = anything): Check {
  return { ...toCheck(field), ifMissing: "error" };
}

/** SHOULD be there: its absence is a warning. */
export function recommended(field: Field = anything): Check {
  return { ...toCheck(field), ifMissing: "warning" };
}

/** Turns the errors of a check into warnings. */
export function should(field: Field): Check {
  const { expected, rule, ifMissing } = toCheck(field);
  return { expected, rule: (spot) => rule(spot.lenient()), ifMissing: ifMissing && "warning" };
}

/** Runs checks in order and stops at the first that fails, so that one fault is reported once. */
export function allOf(first: Field, ...rest: Field[]): Check {
  const checks = [first, ...rest].map(toCheck);
  const rule: Rule = (spot) => {
    const before = spot.run.errors.reported;
    for (const check of checks) if (spot.run.errors.reported === before) check.rule(spot);
  };
  return { ...toCheck(first), rule };
}

/** One value or a list of them, each checked at its own place. */
export function oneOrMany(field: Field): Check {
  const check = toCheck(field);
  const rule: Rule = (spot) => {
    if (!Array.isArray(spot.value)) return check.rule(spot);
    for (let index = 0; index < spot.value.length && !spot.run.errors.isFull; index++) {
      check.rule(spot.at(index));
    }
  };
  return { ...check, rule };
}

/** An object with these fields, and any others. The rules run even when a field is wrong. */
export function object(fields: Fields, ...rules: Rule[]): Check {
  const checks = Object.entries(fields).map(([key, field]) => ({ key, check: toCheck(field) }));
  const rule: Rule = (spot) => {
    if (!isJsonObject(spot.value)) return spot.expected("an object");
    for (const { key, check } of checks) checkField(spot.at(key), check);
    for (const across of rules) across(spot);
  };
  return { expected: "an object", rule };
}

function checkField(spot: Spot, { expected, rule, ifMissing }: Check): void {
  if (ifMissing === "error" ? spot.hasValue : spot.isPresent) rule(spot);
  else if (ifMissing === "warning") spot.warn(`Recommended, but missing: expected ${expected}`);
  else if (ifMissing === "error" && spot.run.errors.messagesAt(spot.path).length === 0) {
    spot.error(`Required, but missing: expected ${expected}`);
  }
}

/** Exactly one of these values. */
export function oneOf<const T extends string>(...values: T[]): ValueCheck<T> {
  return valueCheck(`one of ${quoted(values)}`, () => z.literal(values));
}

/** A value or list that includes at least one of these values. */
export function atLeastOneOf(...values: string[]): Check {
  const expected = `at least one of ${quoted(values)}`;
  return including(expected, (value) => values.includes(value));
}

/** A value or list that includes every one of these values. */
export function contains(...values: string[]): Check {
  const rule: Rule = (spot) => {
    const found = stringsOf(spot.value);
    const lacking = values.filter((value) => !found.includes(value));
    if (lacking.length > 0) spot.expected(`it to include ${quoted(lacking)}`);
  };
  return { expected: `a value that includes ${quoted(values)}`, rule };
}

export function including(expected: string, isWanted: (value: string) => boolean): Check {
  const rule: Rule = (spot) => {
    if (!stringsOf(spot.value).some(isWanted)) spot.expected(expected);
  };
  return { expected, rule };
}

/** The strings in a value-or-list, such as a `type`. */
export function stringsOf(value: unknown): string[] {
  if (Array.isArray(value)) return value.filter((item) => typeof item === "string");
  return typeof value === "string" ? [value] : [];
}

function quoted(values: readonly string[]): string {
  return values.map((value) => JSON.stringify(value)).join(", ");
}
