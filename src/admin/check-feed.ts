import { checkFeed } from "../feeds/check.ts";
import { type Feed, findFeed } from "../feeds/feed.ts";
import type { App } from "../platform/app.ts";
import { found } from "../platform/errors.ts";

/** Gives the feed as the check has left it. */
export async function checkFeedNow(
  app: App,
  id: string,
): Promise<{ feed: Feed; newEntries: number }> {
  const load = async (): Promise<Feed> => found(await findFeed(app, id), "Feed");
  const newEntries = await checkFeed(app, await load());
  return { feed: await load(), newEntries };
}
