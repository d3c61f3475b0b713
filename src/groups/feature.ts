import { type Feature, on } from "../platform/work/feature.ts";
import { postEdited, postRemoved, postStored } from "../posts/events.ts";
import { placeInGroup } from "./boosted.ts";
import { admitEditedPost, admitNewPost, admitReplies } from "./local/admit.ts";
import { dropClosedPost, passOnDeletion, passOnEdit } from "./local/follow-up.ts";
import { liftRemoval, recordRemoval } from "./local/moderate.ts";
import { confirmDeletion } from "./remote/remove.ts";
import { fetchGroupPost } from "./remote/show.ts";

/** Comes after the features that fill timelines, since it takes a group's repeats out of them. */
export const groups: Feature = {
  tasks: [admitReplies, fetchGroupPost, confirmDeletion],
  listeners: [
    on(postStored, placeInGroup),
    on(postStored, admitNewPost),
    on(postStored, liftRemoval),
    on(postEdited, admitEditedPost),
    on(postEdited, passOnEdit),
    on(postEdited, dropClosedPost),
    on(postRemoved, passOnDeletion),
    on(postRemoved, recordRemoval),
  ],
};
