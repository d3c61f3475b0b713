import { Refusal } from "../../platform/errors.ts";
import { isJsonObject } from "../../platform/json.ts";
import { type Rule, stringsOf } from "../checks.ts";
import { refusalOf } from "../findings.ts";
import { runRule } from "../run.ts";
import { describe } from "../spot.ts";
import { absoluteUri } from "../values.ts";
import { checkActivityStreams } from "./document.ts";
import { isLink } from "./references.ts";
import type { ObjectOfType, Reference } from "./types.ts";
import { type TypeDefinition, vocabularyWith } from "./vocabulary.ts";

/** Gives the parsed document at a URI, or a promise of it; `null` or `undefined` if there is none. */
export type Resolver = (uri: string) => unknown;

export interface ResolveOptions<T extends string> {
  /** The type that the object must have, itself or through a subtype. */
  type?: T;
  types?: readonly TypeDefinition[];
}

/**
 * Turns a URI or a `Link` into the valid object that the resolver finds there.
 * An embedded object is checked and returned itself, without a call to the resolver.
 *
 * @throws {Refusal} `404` when nothing is there; `422`, with `details.errors`, when the object is
 * invalid or of another type.
 */
export async function resolve<const T extends string = "Object">(
  reference: Reference,
  resolver: Resolver,
  options: ResolveOptions<T> = {},
): Promise<ObjectOfType<T>> {
  const isEmbedded = isJsonObject(reference) && !isLink(reference, vocabularyWith(options.types));
  const found = isEmbedded ? reference : await follow(reference, resolver);
  const rule: Rule = (spot) => {
    const { vocabulary } = spot.run;
    // An embedded object takes its context from the document around it.
    if (isEmbedded) vocabulary.check(spot);
    else checkActivityStreams(spot);
    const type = spot.at("type");
    const [names, wanted = "Object"] = [stringsOf(type.value), options.type];
    const fits =
      wanted === "Object" || names.includes(wanted) || vocabulary.lineage(names).has(wanted);
    if (!fits || isLink(spot.value, vocabulary)) type.expected(`the type ${wanted}`);
  };
  const { errors } = runRule(rule, found, options.types);
  if (errors.reported === 0) return found as ObjectOfType<T>;
  throw refusalOf(422, "The object is not valid:", errors.tree);
}

async function follow(link: Reference, resolver: Resolver): Promise<unknown> {
  const uri = isJsonObject(link) ? link.href : link;
  if (!absoluteUri.accepts(uri)) {
    throw new Refusal(422, `Expected a link to an absolute URI, but found ${describe(uri)}`);
  }
  const found = await resolver(uri);
  if (found === null || found === undefined) throw new Refusal(404, `${describe(uri)} not found`);
  return found;
}
