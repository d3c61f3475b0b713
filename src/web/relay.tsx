import { ACTIVITY_JSON } from "../activitypub/context.ts";
import { RELAY_ACTOR } from "../activitypub/system-actors.ts";
import { siteName } from "../platform/app.ts";
import { createRoutes } from "../platform/http.ts";
import { listMembers, onePerServer } from "../relay/members.ts";
import { relayUri } from "../relay/subscription.ts";
import { Card, Heading, Notice, Table } from "./frame/index.ts";
import { publicPage } from "./pages/public-page.ts";

const PURPOSE =
  "Servers that join share their public posts with each other, so that small ones have more to read.";
const STYLE_NAMES = { mastodon: "Mastodon", litepub: "LitePub" };

/** Reached only through the relay's federation route, which answers `404` while it is off. */
export const relayPageRoutes = createRoutes().get(RELAY_ACTOR.path, async (c) => {
  const { app } = c.env;
  const members = onePerServer(await listMembers(app));
  const actor = relayUri(app);
  return publicPage(
    app,
    {
      title: "Relay",
      description: PURPOSE,
      canonical: RELAY_ACTOR.path,
      alternates: [{ type: ACTIVITY_JSON, href: actor }],
    },
    <>
      <Heading eyebrow="Relay" title={`Join the ${siteName(app)} relay`}>
        {PURPOSE} Unlisted, followers-only and direct posts are never passed on.
      </Heading>
      {app.config.relay === "approve" ? (
        <Notice title="New servers need approval">
          Your server shows the relay as pending until the admin here approves it.
        </Notice>
      ) : null}
      <Card title="From Mastodon or Misskey">
        <p>In your server's administration pages, open Relays and add this inbox:</p>
        <pre>
          <code>{app.origin + RELAY_ACTOR.inboxPath}</code>
        </pre>
      </Card>
      <Card title="From Pleroma, Akkoma or GoToSocial">
        <p>In your server's relay settings, follow this actor:</p>
        <pre>
          <code>{actor}</code>
        </pre>
      </Card>
      <h2>Members ({members.length})</h2>
      <Table
        caption="Members"
        rows={members}
        empty="No server has joined yet"
        columns={[
          {
            label: "Server",
            cell: ({ uri, host }) => (
              <a href={new URL(uri).origin} rel="nofollow noopener">
                {host}
              </a>
            ),
          },
          { label: "Style", cell: ({ style }) => STYLE_NAMES[style] },
        ]}
      />
    </>,
  );
});
