// What Mastodon has and this server lacks. There are truly none of them, so their lists are empty.
// Anything else about them is a 404, the only status on which Tusky and Elk fall back.

import type { Scope } from "../../oauth/scopes.ts";
import { Refusal } from "../../platform/errors.ts";
import { createRoutes } from "../../platform/http.ts";
import { accountOf } from "../auth.ts";

/** Each with the scope that it needs, unless it is public. */
const EMPTY_LISTS: Record<string, Scope | null> = {
  "/v1/accounts/:id/featured_tags": null,
  "/v1/announcements": null,
  "/v1/domain_blocks": "read:blocks",
  "/v1/endorsements": "read:accounts",
  "/v1/featured_tags": "read:accounts",
  "/v1/featured_tags/suggestions": "read:accounts",
  "/v1/filters": "read:filters",
  "/v2/filters": "read:filters",
  "/v1/followed_tags": "read:follows",
  "/v1/instance/rules": null,
  "/v1/scheduled_statuses": "read:statuses",
  "/v1/suggestions": "read:accounts",
  "/v2/suggestions": "read:accounts",
  "/v1/trends": null,
  "/v1/trends/links": null,
  "/v1/trends/statuses": null,
  "/v1/trends/tags": null,
};

const MISSING: Record<string, string[]> = {
  "blocks of a domain by one account": ["/v1/domain_blocks"],
  "featured accounts": ["/v1/accounts/:id/pin", "/v1/accounts/:id/unpin"],
  "featured hashtags": ["/v1/featured_tags/*"],
  filters: ["/v1/filters/*", "/v2/filters/*"],
  "following hashtags": ["/v1/tags/:name/follow", "/v1/tags/:name/unfollow"],
  "grouped notifications": ["/v2/notifications/*"],
  "private notes on accounts": ["/v1/accounts/:id/note"],
  "push notifications": ["/v1/push/*"],
  "scheduled posts": ["/v1/scheduled_statuses/*"],
  "signing up, or listing accounts in bulk": ["/v1/accounts"],
  streaming: ["/v1/streaming/*"],
  translation: ["/v1/statuses/:id/translate"],
};

export const absentRoutes = createRoutes();

for (const [path, scope] of Object.entries(EMPTY_LISTS)) {
  absentRoutes.get(path, async (c) => {
    if (scope) await accountOf(c, scope);
    return c.json([]);
  });
}

for (const [feature, paths] of Object.entries(MISSING)) {
  absentRoutes.on("ALL", paths, () => {
    throw new Refusal(404, `This server does not support ${feature}`);
  });
}
