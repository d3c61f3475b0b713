import type { Actor } from "../accounts/actor.ts";
import type { OutgoingActivity } from "../activitypub/write.ts";
import type { App } from "../platform/app.ts";
import { perform } from "../platform/work/change.ts";
import { findUndone, makeGesture, undo } from "./gestures.ts";
import { create, remove, update } from "./posts.ts";
import { updateProfile } from "./profile.ts";
import { type ActivityType, objectUri, readSubmission } from "./submission.ts";

/** Throws unless the client may do this. An Undo asks for what it undoes. */
export type Permit = (type: Exclude<ActivityType, "Undo"> | "Profile") => void;

const POST_ACTIONS = { Create: create, Update: update, Delete: remove };

/** Does what a client posted to the account's outbox, and gives the activity that stands for it. */
export function submit(
  app: App,
  account: Actor,
  document: unknown,
  permit: Permit,
): Promise<OutgoingActivity> {
  const submission = readSubmission(account, document);
  const { type } = submission;
  return perform(app, async (change) => {
    if (type === "Undo") {
      const gesture = await findUndone(app, account, submission);
      permit(gesture.type);
      return undo(change, account, gesture);
    }
    if (type === "Update" && objectUri(submission) === account.uri) {
      permit("Profile");
      return updateProfile(change, account, submission.object);
    }
    permit(type);
    return type === "Create" || type === "Update" || type === "Delete"
      ? POST_ACTIONS[type](change, account, submission)
      : makeGesture(change, account, type, submission);
  });
}
