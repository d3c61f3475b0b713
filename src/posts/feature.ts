import { actorDeleted } from "../accounts/events.ts";
import { type Feature, on } from "../platform/work/feature.ts";
import { sweepIdempotencyKeys } from "./local/publish.ts";
import { backfill } from "./remote/backfill.ts";
import { fetchAncestor, fetchMentioned, fetchNamedPost } from "./remote/fetch.ts";
import { forgetPostsOf, purgePosts, sweepRemotePosts } from "./retention.ts";

export const posts: Feature = {
  tasks: [fetchAncestor, fetchMentioned, fetchNamedPost, backfill, purgePosts],
  listeners: [on(actorDeleted, forgetPostsOf)],
  sweeps: [sweepRemotePosts, sweepIdempotencyKeys],
};
