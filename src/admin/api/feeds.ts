import * as z from "zod/mini";
import { addFeed } from "../../feeds/add.ts";
import { type Feed, listFeeds, removeFeed } from "../../feeds/feed.ts";
import { createRoutes, readJson } from "../../platform/http.ts";
import { parseInput } from "../../platform/input.ts";
import { isoTime } from "../../platform/time.ts";
import { checkFeedNow } from "../check-feed.ts";
import { existingAccount } from "../existing-account.ts";
import { listing } from "./listing.ts";

const NEW_FEED = z.object({ url: z.string(), username: z.string() });

function render(feed: Feed): object {
  const { id, url, username, title, failures } = feed;
  return {
    id,
    url,
    username,
    title,
    failures,
    last_error: feed.lastError,
    last_checked_at: isoTime(feed.checkedAt),
    next_check_at: isoTime(feed.checkAt),
  };
}

export const feedRoutes = createRoutes()
  .get("/feeds", (c) =>
    listing(
      c,
      (page) => listFeeds(c.env.app, page),
      render,
      ({ id }) => id,
    ),
  )
  .post("/feeds", async (c) => {
    const { app } = c.env;
    const { url, username } = parseInput(NEW_FEED, await readJson(c.req.raw));
    return c.json(render(await addFeed(app, await existingAccount(app, username), url)), 201);
  })
  .post("/feeds/:id/check", async (c) => {
    const { feed, newEntries } = await checkFeedNow(c.env.app, c.req.param("id"));
    return c.json({ ...render(feed), new_entries: newEntries });
  })
  .delete("/feeds/:id", async (c) => {
    await removeFeed(c.env.app, c.req.param("id"));
    return c.json({});
  });
