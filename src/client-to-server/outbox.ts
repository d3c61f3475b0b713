// An account's outbox as its owner reads it: its posts and boosts, of any visibility.

import type { Actor } from "../accounts/actor.ts";
import type { App } from "../platform/app.ts";
import type { Listed, PageRequest } from "../platform/db/paging.ts";
import { sql } from "../platform/db/sql.ts";
import type { JsonObject } from "../platform/json.ts";
import { writeOrigin } from "../posts/document.ts";
import { viewPosts } from "../posts/view.ts";
import { readPostsOf } from "../timelines/read.ts";

export function countOutbox(app: App, account: Actor): Promise<number | null> {
  return app.db.value<number>(sql`SELECT count(*) FROM posts WHERE author_id = ${account.id}`);
}

export async function readOutbox(
  app: App,
  account: Actor,
  page: PageRequest,
): Promise<Listed<JsonObject>[]> {
  const views = await viewPosts(app, account, await readPostsOf(app, account, account, page));
  return views.map((view) => ({ cursor: view.post.id, item: writeOrigin(app, view) }));
}
