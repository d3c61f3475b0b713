import { importMultibaseKey, importPem } from "@fedify/vocab-runtime";
import { completeActor } from "../accounts/remote.ts";
import { fetchDocument } from "../activitypub/fetch-document.ts";
import { termsOf, typesOf, uriOf } from "../activitypub/read/values.ts";
import type { PublicKey, WireActor } from "../activitypub/types.ts";
import { webfinger } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import type { JsonObject } from "../platform/json.ts";
import { FetchError } from "../platform/net/fetch.ts";
import { remoteHandleIn } from "./resolve.ts";

export type StepName = "WebFinger" | "Fetch" | "Actor" | "Key";

export interface Step {
  name: StepName;
  outcome: "passed" | "failed" | "skipped";
  /** What was found, or the cause. It quotes the other server. */
  detail: string;
}

export interface Diagnosis {
  /** Always all four, in order. Those after a failure are skipped. */
  steps: Step[];
  document: JsonObject | null;
}

const STEPS: StepName[] = ["WebFinger", "Fetch", "Actor", "Key"];

function typeOf(document: JsonObject): string {
  return typesOf(termsOf(document)).join(", ").slice(0, 100) || "document without a type";
}

/** The document's actor: itself, or its author. Null if it is something else, such as a collection. */
async function actorBehind(app: App, document: JsonObject): Promise<WireActor | null> {
  const terms = termsOf(document);
  const author = uriOf(terms.attributedTo) ?? uriOf(terms.actor);
  const actor = await completeActor(app, document);
  if (actor || author === null) return actor;
  const fetched = await completeActor(app, await fetchDocument(app, author));
  if (fetched) return fetched;
  throw new FetchError("unusable", `Its author ${author} is not an actor with an id and an inbox`);
}

async function describeKey({ id, material }: PublicKey): Promise<string> {
  if (material === "") throw new FetchError("unusable", `The key ${id} could not be fetched`);
  try {
    const key = await (material.includes("-----") ? importPem : importMultibaseKey)(material);
    return `${id} (${key.algorithm.name})`;
  } catch {
    throw new FetchError("unusable", `The key ${id} is not a public key that can be read`);
  }
}

async function describeKeys({ keys }: WireActor): Promise<string> {
  const results = await Promise.allSettled(keys.map(describeKey));
  const usable = results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
  if (usable.length > 0) return `Its signatures can be checked with ${usable.join(" and ")}`;
  throw (
    results.find((result) => result.status === "rejected")?.reason ??
    new FetchError(
      "unusable",
      "It publishes no key of its own, so nothing it sends can be verified",
    )
  );
}

/**
 * Looks a handle or URL up as federation would, and tells how each step went. Stores nothing.
 *
 * @throws {Refusal} `422` if the address is neither, or is on this server.
 */
export async function diagnoseAddress(app: App, address: string): Promise<Diagnosis> {
  const handle = remoteHandleIn(app, address);

  const reached: Omit<Step, "name">[] = [];
  const passed = (detail: string): number => reached.push({ outcome: "passed", detail });
  let document: JsonObject | null = null;
  try {
    let url = address;
    if (handle?.host) {
      url = (await webfinger(app, handle.username, handle.host)).actorUri;
      passed(`${handle.host} names ${url}`);
    } else {
      reached.push({ outcome: "skipped", detail: "A URL needs none" });
    }
    document = await fetchDocument(app, url);
    passed(`A signed request for ${url} gave a document of the type ${typeOf(document)}`);
    const actor = await actorBehind(app, document);
    if (actor) {
      passed(`${actor.uri} takes deliveries at ${actor.sharedInbox ?? actor.inbox}`);
      passed(await describeKeys(actor));
    } else if (handle || "inbox" in document || "preferredUsername" in document) {
      throw new FetchError("unusable", `${url} is not an actor with an id and an inbox`);
    }
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    reached.push({ outcome: "failed", detail: error.message });
  }
  const detail = reached.at(-1)?.outcome === "failed" ? "Not reached" : "The document has no actor";
  const steps = STEPS.map((name, index): Step => {
    return { name, ...(reached[index] ?? { outcome: "skipped", detail }) };
  });
  return { steps, document };
}
