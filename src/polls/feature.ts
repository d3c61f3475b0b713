import { type Feature, on } from "../platform/work/feature.ts";
import { postEdited, postStored } from "../posts/events.ts";
import { closePoll, scheduleClosing } from "./close.ts";

export const polls: Feature = {
  tasks: [closePoll],
  listeners: [
    on(postStored, (change, { post }) => {
      if (post.local) scheduleClosing(change, post);
    }),
    on(postEdited, (change, { post, before }) => {
      if (post.local && post.poll?.endsAt !== before.poll?.endsAt) scheduleClosing(change, post);
    }),
  ],
};
