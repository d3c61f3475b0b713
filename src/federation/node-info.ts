import type { FederationBuilder } from "@fedify/fedify";
import { countUsage } from "../accounts/list.ts";
import { siteName } from "../platform/app.ts";
import type { JsonObject } from "../platform/json.ts";
import { VERSION } from "../platform/version.ts";
import type { Reader } from "./access.ts";

export function addNodeInfo(builder: FederationBuilder<Reader>): void {
  builder.setNodeInfoDispatcher("/nodeinfo/2.1", async ({ data: { app } }) => {
    const { accounts, activeMonth, activeHalfYear, posts } = await countUsage(app);
    const { siteDescription, contactEmail } = app.config;
    return {
      software: { name: "fedge", version: VERSION },
      protocols: ["activitypub"],
      services: { outbound: ["atom1.0"] },
      openRegistrations: false,
      usage: {
        users: { total: accounts, activeMonth, activeHalfyear: activeHalfYear },
        // Replies are counted as posts, as Mastodon does.
        localPosts: posts,
        localComments: 0,
      },
      metadata: {
        nodeName: siteName(app),
        nodeDescription: siteDescription,
        ...(contactEmail && { maintainer: { email: contactEmail } }),
      },
    };
  });
}

/** Elk asks for 2.0 without looking at the links. Our 2.1 uses nothing that 2.0 lacks. */
export async function asNodeInfo20(latest: Response): Promise<Response> {
  const response = Response.json({ ...(await latest.json<JsonObject>()), version: "2.0" }, latest);
  response.headers.set(
    "Content-Type",
    'application/json; profile="http://nodeinfo.diaspora.software/ns/schema/2.0#"',
  );
  return response;
}
