import { visibilityOf } from "../activitypub/addressing.ts";
import { fetchDocument } from "../activitypub/fetch-document.ts";
import type { WirePost } from "../activitypub/types.ts";
import { isSameHost } from "../platform/net/addresses.ts";
import { unlessHopeless } from "../platform/net/fetch.ts";
import { isLocalUri } from "../platform/origin.ts";
import { type Change, EXPENDABLE, type Task } from "../platform/work/change.ts";
import { readFetchedPost } from "../posts/remote/fetch.ts";
import { listMembers } from "./members.ts";
import { passOnPost } from "./pass-on.ts";
import { wasRelayed } from "./relayed.ts";
import { isRelayOn } from "./subscription.ts";

export function isPublicPost(post: WirePost): boolean {
  return visibilityOf(post, null) === "public";
}

/** An id does not tell whether a post is public, or whose it is. Its own server does. */
export const relayNamed: Task<{ uri: string; from: string }> = {
  kind: "relay-named",
  ...EXPENDABLE,
  patience: 96,
  async run(change, { uri, from }) {
    const { app } = change;
    const [members, relayed] = await Promise.all([listMembers(app), wasRelayed(app, uri)]);
    if (relayed || !isRelayOn(app) || !members.some(({ host }) => host === from)) return;
    const document = await unlessHopeless(fetchDocument(app, uri));
    const post = document && readFetchedPost(document);
    if (post && isPublicPost(post) && isSameHost(post.author, post.uri))
      await passOnPost(change, post, { members, from });
  },
};

/** The member at `from` has named a post by its id. */
export async function passOnNamed(change: Change, uri: string, from: string): Promise<void> {
  if (isLocalUri(change.app, uri) || (await wasRelayed(change.app, uri))) return;
  change.enqueue(relayNamed, { uri, from });
}
