import type { Actor } from "../accounts/actor.ts";
import { httpUrl } from "../activitypub/read/values.ts";
import { originOfHost, parseHandle, webfinger } from "../activitypub/webfinger.ts";
import type { App } from "../platform/app.ts";
import { Refusal } from "../platform/errors.ts";
import { insist } from "../platform/input.ts";
import { hostnameOf, isLoopback, isPublicHost } from "../platform/net/addresses.ts";
import { isBlocked } from "../platform/net/blocked-hosts.ts";
import { unlessUnfetchable } from "../platform/net/fetch.ts";
import { isOwnHost } from "../platform/origin.ts";

const LONGEST_INPUT = 500;

interface Home {
  username: string | null;
  host: string;
}

/** Reads a handle, a server's name, or the address of a page on that server. */
function readHome(text: string): Home | null {
  const handle = parseHandle(text);
  if (handle?.host) return { username: handle.username, host: handle.host };
  const url = URL.parse(/^https?:\/\//i.test(text) ? text : `https://${text.replace(/^@/, "")}`);
  if (!url || url.username || url.password) return null;
  const username = /^\/(?:@|users\/)([\w.-]+)\/?$/.exec(url.pathname)?.[1] ?? null;
  return { username, host: url.host };
}

function isServerName(app: App, host: string): boolean {
  const hostname = hostnameOf(`https://${host}`);
  return isPublicHost(hostname) || (app.config.allowPrivateAddresses && isLoopback(hostname));
}

/**
 * The page on a visitor's own server at which they can follow `account`. `typed` is their handle,
 * or only their server. Refuses with `422` what names no server that could follow it.
 */
export async function followPageAt(app: App, typed: string, account: Actor): Promise<string> {
  const home = typed.length > LONGEST_INPUT ? null : readHome(typed.trim());
  const uri = encodeURIComponent(account.uri);
  if (!home || !isServerName(app, home.host)) {
    throw new Refusal(422, "Enter a handle such as you@example.social, or your server's name");
  }
  const { username, host } = home;
  if (isOwnHost(app, host)) return `/interact?uri=${uri}`;
  const origin = originOfHost(app, host);
  insist(!(await isBlocked(app, new URL(origin))), `This server does not federate with ${host}`);

  const found = username === null ? null : await unlessUnfetchable(webfinger(app, username, host));
  const template = found?.subscribeTemplate ?? "";
  const offered = template.includes("{uri}") ? httpUrl(template.replaceAll("{uri}", uri)) : null;
  const target = URL.parse(offered ?? "");
  // Plain http only where the server itself is reached that way.
  if (target?.protocol === "https:" || target?.origin === origin) return target.href;
  // Mastodon's path, which several other programs answer too.
  return `${origin}/authorize_interaction?uri=${uri}`;
}
