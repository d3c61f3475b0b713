import { object, or } from "@optique/core/constructs";
import { route } from "../api.ts";
import { defineCommand, defineGroup, word } from "../command.ts";
import { table } from "../output.ts";
import { username } from "./account.ts";

interface Feed {
  id: string;
  url: string;
  username: string;
  last_error: string | null;
}

const add = defineCommand(
  "add",
  "Post each new entry of a feed as an account.",
  object({ url: word("FEED_URL", "An RSS, Atom or JSON feed."), username }),
  async (fields, session) => {
    const added = await (await session.admin()).call<Feed>("POST", "/feeds", fields);
    session.show(added, [`Added feed ${added.id}. ${added.username} will post its new entries.`]);
  },
);

const list = defineCommand("list", "List the feeds.", object({}), async (_, session) => {
  const feeds = await (await session.admin()).list<Feed>("/feeds");
  const rows = feeds.map((feed) => [feed.id, feed.username, feed.url, feed.last_error]);
  session.show(
    feeds,
    rows.length > 0 ? table(["ID", "ACCOUNT", "URL", "LAST ERROR"], rows) : ["No feeds"],
  );
});

const remove = defineCommand(
  "remove",
  "Stop following a feed. Its posts stay.",
  word("ID", "As fedge feed list shows it."),
  async (id, session) => {
    await (await session.admin()).call("DELETE", route`/feeds/${id}`);
    session.show({ removed: id }, [`Removed feed ${id}`]);
  },
);

export const feed = defineGroup("feed", "Turn feeds into posts.", or(add, list, remove));
