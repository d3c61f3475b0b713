// Each check gives what it found, or throws a `Fault`.

import { createPublicKey } from "node:crypto";
import { messageOf } from "../../platform/errors.ts";
import { isJsonObject, type JsonObject } from "../../platform/json.ts";
import { CHALLENGE_FIX } from "../http.ts";
import { describe, documentOf, Fault, probe, ROUTE_FIX } from "./probe.ts";

const ACTIVITY_JSON = "application/activity+json";
const UNCHANGED_FIX =
  "Let the Worker's answers through unchanged: remove any cache rule, transform rule or proxy " +
  "that alters this path";

export interface RemoteView {
  id: string;
  username: string;
  inboxes: string[];
  publicKey: unknown;
}

function isHttpUrl(value: unknown): value is string {
  return typeof value === "string" && /^https?:\/\//.test(value) && URL.canParse(value);
}

export async function checkHealth(origin: string): Promise<string> {
  const answer = await probe(`${origin}/health`);
  const health = answer.json();
  if (!isJsonObject(health) || !Array.isArray(health.problems)) {
    throw new Fault(describe(answer), ROUTE_FIX);
  }
  if (health.ok === true) return "The bindings, the variables and the database are in order";
  throw new Fault(
    health.problems.join(" ") || describe(answer),
    "Correct this in wrangler.toml (or .dev.vars, on this machine), then deploy or start again",
  );
}

export async function fetchActor(url: string): Promise<RemoteView> {
  const answer = await probe(url, { headers: { Accept: ACTIVITY_JSON } });
  const isUnknown = [404, 410].includes(answer.status) && url.includes("/users/");
  const { id, preferredUsername, inbox, endpoints, publicKey } = documentOf(
    answer,
    isUnknown ? `Check the name with fedge account list. If it is right: ${ROUTE_FIX}` : ROUTE_FIX,
  );
  if (!/^application\/(activity|ld)\+json/.test(answer.headers.get("Content-Type") ?? "")) {
    throw new Fault(`${describe(answer)}, not ${ACTIVITY_JSON}`, UNCHANGED_FIX);
  }
  if (!isHttpUrl(id) || !isHttpUrl(inbox) || typeof preferredUsername !== "string") {
    throw new Fault(`${url} lacks an id, an inbox or a preferredUsername`, UNCHANGED_FIX);
  }
  const [asked, own] = [new URL(url).origin, new URL(id).origin];
  if (asked !== own) {
    throw new Fault(
      `${url} gives its id as ${id}, and other servers refuse an id on another origin`,
      `If the server's address is ${own}, check that: fedge doctor --url ${own}. Otherwise set ` +
        `ORIGIN to ${asked}, which is possible only before the first account is made`,
    );
  }
  const shared = isJsonObject(endpoints) ? endpoints.sharedInbox : null;
  const inboxes = [...new Set([inbox, shared].filter(isHttpUrl))];
  return { id, username: preferredUsername, inboxes, publicKey };
}

export function checkKey({ id, publicKey }: RemoteView): string {
  const { owner, publicKeyPem }: JsonObject = isJsonObject(publicKey) ? publicKey : {};
  const fault = (problem: string): Fault => new Fault(`${id} ${problem}`, UNCHANGED_FIX);
  if (typeof publicKeyPem !== "string") throw fault("has no public key");
  if (owner !== id) throw fault(`has a key whose owner is ${owner}`);
  let bits: number | undefined;
  try {
    bits = createPublicKey(publicKeyPem).asymmetricKeyDetails?.modulusLength;
  } catch {
    throw fault("has a public key that cannot be read");
  }
  if (bits === undefined || bits < 2048) throw fault("has no RSA key of 2048 bits or more");
  return `RSA, ${bits} bits`;
}

/** Asks `host` for the actor's handle, and gives the other hosts that the answer names for it. */
export async function finger(actor: RemoteView, host: string, fix: string): Promise<string[]> {
  const resource = `acct:${actor.username}@${host}`;
  const url = `${new URL(actor.id).protocol}//${host}/.well-known/webfinger`;
  const answer = await probe(`${url}?${new URLSearchParams({ resource })}`, {
    headers: { Accept: "application/jrd+json" },
    followRedirects: true,
  });
  const { subject, aliases, links } = documentOf(answer, fix);
  const self = [links]
    .flat()
    .filter(isJsonObject)
    .find(({ rel }) => rel === "self")?.href;
  if (self !== actor.id) {
    throw new Fault(`${url} gives ${self ?? "no actor"} for ${resource}, not ${actor.id}`, fix);
  }
  const hosts = [subject, aliases].flat().map((name) => /^acct:.+@(.+)$/.exec(String(name))?.[1]);
  return [...new Set(hosts)].filter(
    (other): other is string => !!other && other !== host && URL.canParse(`https://${other}`),
  );
}

export async function checkHandleHost(actor: RemoteView, host: string): Promise<string> {
  const fix =
    `Make ${host} (HANDLE_HOST) redirect /.well-known/webfinger, with its query, to ` +
    `${new URL(actor.id).origin}/.well-known/webfinger, or route that path to the Worker`;
  await finger(actor, host, fix).catch((error) => {
    const isChallenge = error instanceof Fault && error.fix === CHALLENGE_FIX;
    throw isChallenge ? error : new Fault(messageOf(error), fix);
  });
  return `@${actor.username}@${host} is found`;
}

/** An unsigned activity must get as far as the Worker, and be refused there. Nothing is stored. */
export async function checkInbox({ id }: RemoteView, inbox: string): Promise<string> {
  const answer = await probe(inbox, {
    method: "POST",
    headers: { "Content-Type": ACTIVITY_JSON },
    body: JSON.stringify({
      "@context": "https://www.w3.org/ns/activitystreams",
      id: `${id}#doctor`,
      type: "Like",
      actor: id,
      object: id,
    }),
  });
  const isPage = answer.headers.get("Content-Type")?.includes("html");
  if (answer.status === 401 && !isPage) return `${inbox} takes requests, and refuses unsigned ones`;
  throw new Fault(
    `${describe(answer)}, where the Worker answers an unsigned activity with 401`,
    answer.status >= 500 ? "Read the Worker's log with npx wrangler tail" : ROUTE_FIX,
  );
}
