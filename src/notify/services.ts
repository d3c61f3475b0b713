import { findLocalActor } from "../accounts/actor.ts";
import { httpUrl } from "../activitypub/read/values.ts";
import type { App } from "../platform/app.ts";
import { type PageRequest, pageClause } from "../platform/db/paging.ts";
import { columnsAndValues, rowDecoder, type Sql, sql } from "../platform/db/sql.ts";
import { found, Refusal } from "../platform/errors.ts";
import { newId } from "../platform/ids.ts";
import { insist } from "../platform/input.ts";
import { digest, newSecret } from "../platform/secrets.ts";
import { perform } from "../platform/work/change.ts";
import { isInRanges, isIpRange } from "./ip-ranges.ts";

const RANGE_LIMIT = 100;

/** A repository, a review service or the like, which the admin has registered. */
export interface Service {
  key: string;
  /** `uri`, as `nameOf` spells it. */
  name: string;
  uri: string;
  inbox: string;
  ipRanges: string[];
  /** The username of the local account that posts its announcements. */
  announceAs: string | null;
  hasSendToken: boolean;
}

export interface Registration {
  uri: string;
  inbox: string;
  ipRanges?: string[] | undefined;
  announceAs?: string | undefined;
  /** The bearer token that its inbox asks of us. */
  sendToken?: string | undefined;
}

/** Senders write their own id now with a trailing slash and now without. */
export function nameOf(uri: string): string {
  return (URL.parse(uri)?.href ?? uri).replace(/\/$/, "");
}

const toService = rowDecoder<Service>({ json: ["ipRanges"], flags: ["hasSendToken"] });

async function selectServices(app: App, rest: Sql): Promise<Service[]> {
  const rows = await app.db.all(sql`
    SELECT key, name, uri, inbox, ip_ranges, send_token IS NOT NULL AS has_send_token,
      (SELECT username FROM actors WHERE id = announcer_id) AS announce_as
    FROM notify_services WHERE ${rest}`);
  return rows.map(toService);
}

export function listServices(app: App, page: PageRequest): Promise<Service[]> {
  return selectServices(app, sql`TRUE ${pageClause("key", page)}`);
}

export async function findService(app: App, name: string): Promise<Service | null> {
  return (await selectServices(app, sql`name = ${name}`))[0] ?? null;
}

export async function findServiceByToken(app: App, token: string | null): Promise<Service | null> {
  if (token === null) return null;
  return (await selectServices(app, sql`token_hash = ${digest(token)}`))[0] ?? null;
}

/** Several may share an address. */
export async function findServicesAt(app: App, address: string): Promise<Service[]> {
  const services = await selectServices(app, sql`ip_ranges <> '[]'`);
  return services.filter(({ ipRanges }) => isInRanges(address, ipRanges));
}

/** The service whose registered inbox this is. Of several, the one called `name`. */
export function findInboxOwner(
  app: App,
  inbox: string,
  name: string,
): Promise<{ name: string; sendToken: string | null } | null> {
  return app.db.first(sql`
    SELECT name, send_token FROM notify_services WHERE rtrim(inbox, '/') = ${nameOf(inbox)}
    ORDER BY name = ${name} DESC, key LIMIT 1`);
}

function checkRegistration({ uri, inbox, ipRanges = [], sendToken }: Registration): void {
  insist(httpUrl(uri), "id must be an http or https URL");
  insist(httpUrl(inbox), "inbox must be an http or https URL");
  insist(ipRanges.length <= RANGE_LIMIT, `ip_ranges holds at most ${RANGE_LIMIT} ranges`);
  for (const range of ipRanges) {
    insist(
      isIpRange(range),
      `ip_ranges: ${JSON.stringify(range.slice(0, 60))} is not an address or a range such as 192.0.2.0/24`,
    );
  }
  insist(
    sendToken === undefined || /^[!-~]{1,4096}$/.test(sendToken),
    "send_token must be at most 4096 ASCII characters, with no spaces",
  );
}

async function announcerId(app: App, username: string | undefined): Promise<string | null> {
  if (username === undefined) return null;
  const account = await findLocalActor(app, username.replace(/^@/, ""));
  insist(account?.deletedAt === null, `announce_as: there is no account ${username} here`);
  return account.id;
}

/** Gives the service's token, of which only a hash is kept. */
export async function registerService(
  app: App,
  registration: Registration,
): Promise<{ service: Service; token: string }> {
  checkRegistration(registration);
  const { uri, inbox, ipRanges = [], announceAs, sendToken } = registration;
  const name = nameOf(uri);
  const token = newSecret();
  await perform(app, async (change) => {
    const [existing, announcer] = await Promise.all([
      findService(app, name),
      announcerId(app, announceAs),
    ]);
    if (existing) throw new Refusal(409, `The service ${existing.uri} is registered already`);
    const row = {
      key: newId(),
      name,
      uri,
      inbox: new URL(inbox).href,
      tokenHash: digest(token),
      ipRanges,
      announcerId: announcer,
      sendToken,
    };
    change.require(sql`NOT EXISTS (SELECT 1 FROM notify_services WHERE name = ${name})`);
    change.add(sql`INSERT INTO notify_services ${columnsAndValues(row)}`);
  });
  return { service: found(await findService(app, name), "Service"), token };
}

/** Its notifications stay, and are its own again if it is registered anew. */
export async function removeService(app: App, key: string): Promise<void> {
  const removed = await app.db.write(
    sql`DELETE FROM notify_services WHERE key = ${key} RETURNING key`,
  );
  found(removed[0], "Service");
}
