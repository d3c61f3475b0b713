import type { JSX } from "hono/jsx/jsx-runtime";
import { addFeed } from "../../../feeds/add.ts";
import { type Feed, listFeeds, removeFeed } from "../../../feeds/feed.ts";
import { insist } from "../../../platform/input.ts";
import { Badge, Card, Table, Time } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { counted } from "../../../web/wording.ts";
import { checkFeedNow } from "../../check-feed.ts";
import { existingAccount } from "../../existing-account.ts";
import { accountHref } from "../parts/account.tsx";
import { paged } from "../parts/paging.tsx";
import { Said } from "../parts/text.tsx";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

const FEEDS = "/admin/feeds";

function FeedState({ failures, lastError, checkedAt }: Feed): JSX.Element {
  return (
    <>
      {failures > 0 ? <Badge tone="danger">Failing</Badge> : <Badge tone="success">Working</Badge>}{" "}
      <Said>{lastError}</Said>
      <span class="note">
        Checked <Time value={checkedAt} format="relative" />
        {failures > 1 ? `; ${failures} failures in a row` : null}
      </span>
    </>
  );
}

export function FeedTable({ feeds }: { feeds: Feed[] }): JSX.Element {
  return (
    <Table
      caption="Feeds"
      rows={feeds}
      empty="No feeds yet"
      columns={[
        {
          label: "Feed",
          cell: (feed) => (
            <>
              <bdi>{feed.title || "Untitled"}</bdi> as{" "}
              <a href={accountHref(feed)}>@{feed.username}</a>
              <span class="note">{feed.url}</span>
            </>
          ),
        },
        { label: "State", cell: (feed) => <FeedState {...feed} /> },
        {
          label: "Actions",
          align: "end",
          cell: ({ id, url }) => (
            <div class="cluster">
              <Button intent="check" values={{ id }} about={url} at={FEEDS}>
                Check now
              </Button>
              <Button intent="remove" values={{ id }} about={url} at={FEEDS} danger>
                Remove
              </Button>
            </div>
          ),
        },
      ]}
    />
  );
}

export const feedsScreen: Screen = {
  path: FEEDS,

  async show({ app, url }) {
    const { items, pager } = await paged(url, {
      read: (page) => listFeeds(app, page),
      cursorOf: byId,
    });
    return {
      title: "Feeds",
      lead: "Each new entry of an RSS, Atom or JSON feed becomes a post by an account here.",
      body: (
        <>
          <FeedTable feeds={items} />
          {pager}
          <Card title="New feed">
            <Form intent="add" submit="Add the feed">
              <Input
                name="url"
                type="url"
                label="Address of the feed"
                hint="The entries that it has now are not posted."
                required
              />
              <Input
                name="username"
                label="Post as"
                hint="The username of an account here."
                verbatim
                required
              />
            </Form>
          </Card>
        </>
      ),
    };
  },

  actions: {
    async add({ app }, form) {
      const account = await existingAccount(app, form.text("username").replace(/^@/, ""));
      await addFeed(app, account, form.text("url"));
      return { notice: `@${account.username} will post the feed's new entries.` };
    },

    async check({ app }, form) {
      const { feed, newEntries } = await checkFeedNow(app, form.text("id"));
      insist(feed.lastError === null, `The check failed. ${feed.lastError}`);
      return { notice: `The feed has ${counted(newEntries, "new entry", "new entries")}.` };
    },

    async remove({ app }, form) {
      await removeFeed(app, form.text("id"));
      return { notice: "The feed is removed. Its posts stay." };
    },
  },
};
