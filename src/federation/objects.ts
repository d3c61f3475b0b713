import type { FederationBuilder } from "@fedify/fedify";
import { Activity, Object as FedifyObject } from "@fedify/vocab";
import { findTombstone } from "../activitypub/tombstones.ts";
import { verbatim } from "../activitypub/verbatim.ts";
import { withContext } from "../activitypub/write.ts";
import { Refusal } from "../platform/errors.ts";
import { writeOrigin, writePost } from "../posts/document.ts";
import { postUri } from "../posts/local/publish.ts";
import { type PostView, viewPost } from "../posts/view.ts";
import { findVisiblePost } from "../posts/visibility.ts";
import type { Reader } from "./access.ts";
import { accountNamed, goneDocument } from "./actors.ts";

/** A post that the reader may not see is not found, just as one that never was. */
async function dispatchPost(
  reader: Reader,
  { username, id }: Record<"username" | "id", string>,
  render: (view: PostView) => FedifyObject | null,
): Promise<FedifyObject | null> {
  const { app } = reader;
  let viewer = await reader.authorize();
  let [author, post] = await Promise.all([
    accountNamed(app, username),
    findVisiblePost(app, viewer, id),
  ]);
  if (!author) return null;
  if (author.deletedAt !== null) throw new Refusal(410, "This account has been deleted");
  if (!post) {
    const uri = postUri(author, id);
    const gone = await findTombstone(app, uri);
    if (gone) return goneDocument(uri, gone.formerType, gone.createdAt);
    viewer = await reader.signer();
    post = viewer && (await findVisiblePost(app, viewer, id));
  }
  const view = post?.authorId === author.id ? await viewPost(app, viewer, post) : null;
  return view && render(view);
}

export function addObjects(builder: FederationBuilder<Reader>): void {
  builder.setObjectDispatcher(FedifyObject, "/users/{username}/statuses/{id}", ({ data }, values) =>
    dispatchPost(data, values, (view) =>
      view.original ? null : verbatim(new FedifyObject({}), withContext(writePost(data.app, view))),
    ),
  );
  builder.setObjectDispatcher(
    Activity,
    "/users/{username}/statuses/{id}/activity",
    ({ data }, values) =>
      // A Tombstone is no Activity, but Fedify answers 410 for one from any dispatcher.
      dispatchPost(data, values, (view) =>
        verbatim(new Activity({}), withContext(writeOrigin(data.app, view))),
      ) as Promise<Activity | null>,
  );
}
