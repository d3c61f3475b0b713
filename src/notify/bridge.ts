import { findLocalActor } from "../accounts/actor.ts";
import { newId } from "../platform/ids.ts";
import type { Change } from "../platform/work/change.ts";
import { compose } from "../posts/local/compose.ts";
import { addPost } from "../posts/local/publish.ts";
import type { NotificationReceived } from "./events.ts";
import { isAnnouncement } from "./states.ts";
import { wordAnnouncement } from "./wording.ts";

/** Posts a service's announcement in the change that stores it, and so exactly once. */
export async function postAnnouncement(
  change: Change,
  { service, view }: NotificationReceived,
): Promise<void> {
  if (!service?.announceAs || !isAnnouncement(view)) return;
  const author = await findLocalActor(change.app, service.announceAs);
  if (!author || author.hidden || author.memorial) return;
  const id = newId();
  const draft = { text: wordAnnouncement(view), format: "markdown", language: "en" } as const;
  const composed = await compose(change.app, author, id, draft);
  await addPost(change, author, id, composed, { visibility: "public" });
}
