import { isJsonObject } from "../../platform/json.ts";
import { type Check, type Fields, object, type Rule, stringsOf } from "../checks.ts";
import type { Spot, Vocabulary } from "../spot.ts";
import { endsAfterItStarts, SUBTYPES, TYPE_RULES } from "./core-types.ts";
import { propertyRanges } from "./properties.ts";

export interface TypeDefinition {
  readonly name: string;
  readonly parents: readonly string[];
  readonly rule: Rule;
}

export interface TypeOptions {
  /** As written in `type`. The name of a type that exists adds to that type's rules. */
  name: string;
  /** The types whose rules it inherits; `Object` for a new type that names none. */
  extends?: string | readonly string[];
  fields?: Fields;
  rules?: readonly Rule[];
}

/** Describes a type, for `validate(document, { types })`. It applies at every depth. */
export function defineType(options: TypeOptions): TypeDefinition {
  const { rule } = object(options.fields ?? {}, ...(options.rules ?? []));
  return { name: options.name, parents: stringsOf(options.extends), rule };
}

let standard: Vocabulary | undefined;

/** @throws {TypeError} when a custom type extends one that is not defined. */
export function vocabularyWith(types: readonly TypeDefinition[] = []): Vocabulary {
  if (types.length > 0) return new TypeSystem(types);
  standard ??= new TypeSystem([]);
  return standard;
}

class TypeSystem implements Vocabulary {
  readonly #ranges: ReadonlyMap<string, Check> = propertyRanges();
  readonly #parents = new Map<string, string[]>([
    ["Object", []],
    ["Link", []],
  ]);
  readonly #rules = new Map<string, Rule[]>();
  readonly #mayOverlap: boolean;

  constructor(custom: readonly TypeDefinition[]) {
    this.#mayOverlap = custom.length > 0;
    for (const [parent, children] of Object.entries(SUBTYPES)) {
      for (const child of children) append(this.#parents, child, [parent]);
    }
    for (const [name, rule] of Object.entries(TYPE_RULES)) append(this.#rules, name, [rule]);
    for (const { name, parents, rule } of custom) {
      append(this.#parents, name, parents);
      append(this.#rules, name, [rule]);
    }
    for (const { name, parents } of custom) {
      const unknown = parents.find((parent) => !this.#parents.has(parent));
      if (unknown) throw new TypeError(`The type ${name} extends ${unknown}, which is not defined`);
      const lineage = this.lineage([name]);
      if (!lineage.has("Link") && !lineage.has("Object")) append(this.#parents, name, ["Object"]);
    }
  }

  lineage(names: readonly string[]): ReadonlySet<string> {
    const lineage = new Set(names.map(shortName).filter((name) => this.#parents.has(name)));
    for (const name of lineage)
      for (const parent of this.#parents.get(name) ?? []) lineage.add(parent);
    return lineage;
  }

  check(spot: Spot): void {
    const { value, run } = spot;
    if (!isJsonObject(value) || run.errors.isFull) return;
    if (this.#mayOverlap && isRevisit(value, spot)) return;

    for (const key of Object.keys(value)) {
      const member = spot.at(key);
      const range = this.#ranges.get(key);
      if (!range || !member.isPresent) continue;
      range.rule(member);
      // The specification forbids an empty list, but Mastodon and most others send `"cc": []`.
      if (!member.hasValue) member.warn("Expected null or no property instead of an empty list");
    }
    if (value.endTime) endsAfterItStarts(spot);
    if (!value.type) return;
    for (const type of this.lineage(stringsOf(value.type))) {
      for (const rule of this.#rules.get(type) ?? []) rule(spot);
    }
  }
}

/** A custom field descends where the standard range already did: twice the work at each level. */
function isRevisit(value: object, spot: Spot): boolean {
  const { visited, errors } = spot.run;
  const earlier = visited.get(value);
  visited.set(value, spot);
  return earlier?.run.errors === errors && String(earlier.path) === String(spot.path);
}

/** `as:Note` and the full IRI are other spellings of `Note`. */
function shortName(type: string): string {
  return type.replace(/^(?:as:|https?:\/\/www\.w3\.org\/ns\/activitystreams#)/, "");
}

function append<T>(lists: Map<string, T[]>, key: string, items: readonly T[]): void {
  lists.set(key, [...(lists.get(key) ?? []), ...items]);
}
