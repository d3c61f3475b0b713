import type { Actor } from "../../accounts/actor.ts";
import { followPageAt } from "../../follows/from-elsewhere.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { clientAddress, readForm } from "../../platform/http.ts";
import { rateLimit } from "../../platform/rate-limit.ts";
import { Card, Heading } from "../frame/index.ts";
import { seeOther } from "../see-other.ts";
import { canBeFollowed, nameOf, profileHref } from "./account.ts";
import { FollowForm, followTargets, followVerb } from "./parts/follow-form.tsx";
import { Person } from "./parts/person.tsx";
import { publicPage } from "./public-page.ts";

/** Each may make this server fetch from another. */
const lookups = rateLimit(20, "follow forms from one address");

/** An account that takes no followers leads to its profile, which says why. */
export function followPage(app: App, account: Actor, typed?: string, refusal?: Refusal): Response {
  if (!canBeFollowed(account)) return seeOther(profileHref(account));
  const title = `${followVerb(account)} from your server`;
  return publicPage(
    app,
    {
      title: `${followVerb(account)} ${nameOf(account)}`,
      noindex: true,
      status: refusal?.status,
      headers: refusal?.headers,
      formAction: followTargets(app),
    },
    <>
      <Heading title={title}>Any account in the fediverse will do. You need none here.</Heading>
      <Card>
        <Person app={app} actor={account} />
        <FollowForm app={app} account={account} typed={typed} error={refusal?.message} />
      </Card>
    </>,
  );
}

/** Sends the visitor on to their own server, or shows the form again with what is wrong. */
export async function submitFollow(app: App, request: Request, account: Actor): Promise<Response> {
  if (!canBeFollowed(account)) return followPage(app, account);
  const value = (await readForm(request)).get("handle");
  const typed = typeof value === "string" ? value : "";
  try {
    lookups.spend(app, clientAddress(request));
    return seeOther(await followPageAt(app, typed, account));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return followPage(app, account, typed, error);
  }
}
