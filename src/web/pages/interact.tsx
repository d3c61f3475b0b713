import { httpUrl } from "../../activitypub/read/values.ts";
import { parseHandle } from "../../activitypub/webfinger.ts";
import type { App } from "../../platform/app.ts";
import { Refusal } from "../../platform/errors.ts";
import { Card, Heading } from "../frame/index.ts";
import { publicPage } from "./public-page.ts";

/**
 * Where other servers send our users to follow or reply, as our WebFinger tells them to. Nobody is
 * signed in to these pages, so the app has to do it. The address is anybody's, and so is no link.
 */
export function interactPage(app: App, uri: string): Response {
  const handle = parseHandle(uri);
  const address = httpUrl(uri.trim()) ?? (handle?.host && `@${handle.username}@${handle.host}`);
  if (!address) throw new Refusal(400, "uri must be an http(s) address or a handle");
  const title = "Carry on in your app";
  return publicPage(
    app,
    { title, noindex: true },
    <>
      <Heading title={title}>
        Copy this address and paste it into the search box of your fediverse app. From there you can
        follow, reply, boost or like.
      </Heading>
      <Card>
        <p class="address copy">{address}</p>
      </Card>
    </>,
  );
}
