import type { Findings } from "./findings.ts";

/** What all the spots of one validation share. */
export interface Run {
  readonly errors: Findings;
  readonly warnings: Findings;
  /** Where each embedded object was checked, so that overlapping rules descend only once. */
  readonly visited: Map<object, Spot>;
  readonly vocabulary: Vocabulary;
}

export interface Vocabulary {
  /** The known types among `names`, with all that they extend. */
  lineage(names: readonly string[]): ReadonlySet<string>;
  /** Checks the object at `spot` against the ranges of its properties and each of its types. */
  check(spot: Spot): void;
}

/** A value, where it sits in its document, and the means to report on it. */
export class Spot {
  readonly value: unknown;
  /** The object or list that holds the value; `null` for the document. */
  readonly parent: Spot | null;
  /** @internal */
  readonly run: Run;
  readonly #key: string | number;

  constructor(value: unknown, run: Run, parent: Spot | null = null, key: string | number = "") {
    this.value = value;
    this.run = run;
    this.parent = parent;
    this.#key = key;
  }

  /** The keys that lead here from the top of the document. */
  get path(): string[] {
    const keys: string[] = [];
    for (let spot: Spot = this; spot.parent; spot = spot.parent) keys.push(String(spot.#key));
    return keys.reverse();
  }

  /** As in JSON-LD, `null` says the same as leaving a property out. */
  get isPresent(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** Present, and not an empty list. */
  get hasValue(): boolean {
    return this.isPresent && !(Array.isArray(this.value) && this.value.length === 0);
  }

  /** The spot of a member. It need not exist: its value is then `undefined`. */
  at(key: string | number): Spot {
    const { value } = this;
    const isOwn = typeof value === "object" && value !== null && Object.hasOwn(value, key);
    return new Spot(isOwn ? Reflect.get(value, key) : undefined, this.run, this, key);
  }

  error(message: string): void {
    this.run.errors.add(this.path, message);
  }

  warn(message: string): void {
    if (!this.run.warnings.isFull) this.run.warnings.add(this.path, message);
  }

  /** Reports the error "Expected `what`, but found" this value. */
  expected(what: string): void {
    this.error(`Expected ${what}, but found ${describe(this.value)}`);
  }

  /** @internal The same spot, with what would be errors reported as warnings. */
  lenient(): Spot {
    return new Spot(this.value, { ...this.run, errors: this.run.warnings }, this.parent, this.#key);
  }
}

const QUOTED_LENGTH = 80;

export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(
      value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}…` : value,
    );
  }
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => typeof item === "string");
    return isShort ? `[${value.map(describe).join(", ")}]` : "a list";
  }
  if (value === undefined) return "nothing";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
