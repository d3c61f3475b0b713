import { RELAY_ACTOR } from "../../../activitypub/system-actors.ts";
import { timeOfId } from "../../../platform/ids.ts";
import {
  approveSubscriber,
  listSubscribers,
  removeSubscriber,
} from "../../../relay/subscribers.ts";
import { isRelayOn } from "../../../relay/subscription.ts";
import { Badge, Notice, Table, Time } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { chosenTab, paged, Tabs } from "../parts/paging.tsx";
import { lookUpHref } from "../parts/text.tsx";
import { Button } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

export const relayScreen: Screen = {
  path: "/admin/relay",

  async show({ app, url }) {
    const state = chosenTab(url, ["pending", "accepted"]);
    const { items, pager } = await paged(url, {
      read: (page) => listSubscribers(app, page, { state }),
      cursorOf: byId,
    });
    return {
      title: "Relay",
      lead: "Servers that subscribe share their public posts with each other through this one.",
      body: (
        <>
          {isRelayOn(app) ? (
            <p>
              {app.config.relay === "open" ? "Any server may join" : "You approve each server"}. The{" "}
              <a href={RELAY_ACTOR.path}>relay's public page</a> tells them how.
            </p>
          ) : (
            <Notice title="The relay is off">
              Set the variable <code>RELAY</code> to <code>approve</code> or <code>open</code>.
            </Notice>
          )}
          <Tabs url={url} tabs={{ "": "All", pending: "Pending", accepted: "Accepted" }} />
          <Table
            caption="Subscribers"
            rows={items}
            empty="No subscribers"
            columns={[
              {
                label: "Server",
                cell: ({ actor, style }) => (
                  <>
                    <a href={lookUpHref(actor.uri)}>{actor.host}</a>
                    <span class="note">{style === "litepub" ? "LitePub" : "Mastodon"} style</span>
                  </>
                ),
              },
              {
                label: "State",
                cell: (row) =>
                  row.state === "pending" ? (
                    <Badge tone="warning">Pending</Badge>
                  ) : (
                    <Badge tone="success">Accepted</Badge>
                  ),
              },
              { label: "Asked", cell: ({ id }) => <Time value={timeOfId(id)} format="relative" /> },
              {
                label: "Actions",
                align: "end",
                cell: ({ id, actor, state }) => (
                  <div class="cluster">
                    {state === "pending" ? (
                      <Button intent="approve" values={{ id }} about={actor.uri}>
                        Approve
                      </Button>
                    ) : null}
                    <Button intent="remove" values={{ id }} about={actor.uri} danger>
                      {state === "pending" ? "Reject" : "Remove"}
                    </Button>
                  </div>
                ),
              },
            ]}
          />
          {pager}
        </>
      ),
    };
  },

  actions: {
    async approve({ app }, form) {
      const { actor } = await approveSubscriber(app, form.text("id"));
      return { notice: `${actor.host} is accepted.` };
    },

    async remove({ app }, form) {
      await removeSubscriber(app, form.text("id"));
      return { notice: "The server is no longer subscribed, and is being told." };
    },
  },
};
