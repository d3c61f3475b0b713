// Every table is in one of the two lists here, or a test fails.

import { raw, type Sql } from "../platform/db/sql.ts";

export interface Table {
  name: string;
  /** Counts that triggers keep. They are left out, and the triggers count again on a restore. */
  derived?: string[];
  /** The rows that are backed up, if not all. */
  only?: string;
  /** The rows that a restore leaves in place, such as the sign-in of the admin who runs it. */
  spared?: string;
  /**
   * Strangers fill it on a server that nobody has used yet, as other servers do on a domain that
   * they know. Its rows do not keep a restore from starting, which removes them.
   */
  incidental?: true;
}

const incidental = true;

/** Each of its pages has one row, and that row's file. */
export const MEDIA: Table = { name: "media", only: "expires_at IS NOT 0" };

/** In the order of the pages: each after those that it refers to. */
export const TABLES: Table[] = [
  // First, so that a task which runs during the export is in it either as itself or as its result.
  { name: "tasks", incidental },
  { name: "outbox", incidental },
  { name: "deliveries", incidental },
  {
    name: "settings",
    incidental,
    only: "name NOT IN ('origin', 'restoring', 'restored') AND name NOT GLOB 'session:*'",
    spared: "name GLOB 'session:*'",
  },
  { name: "domain_blocks" },
  { name: "actors", incidental, derived: ["followers_count", "following_count", "posts_count"] },
  { name: "accounts" },
  // After the accounts, so that one which is made during the export is never without its keys.
  { name: "signing_keys", incidental },
  { name: "tokens", incidental },
  { name: "oauth_clients", incidental },
  { name: "follows" },
  { name: "follow_imports" },
  { name: "blocks" },
  { name: "mutes" },
  { name: "posts", incidental, derived: ["replies_count", "boosts_count", "likes_count"] },
  { name: "post_revisions", incidental },
  { name: "timeline_entries", incidental },
  { name: "likes", incidental },
  { name: "early_likes", incidental },
  { name: "votes" },
  { name: "pins", incidental },
  { name: "bookmarks" },
  { name: "tombstones", incidental },
  { name: "idempotency_keys" },
  { name: "notifications" },
  { name: "markers" },
  { name: "lists" },
  { name: "list_members" },
  { name: "conversation_posts" },
  { name: "muted_posts" },
  { name: "reports" },
  { name: "relay_subscriptions" },
  { name: "relayed_posts" },
  { name: "group_removals" },
  { name: "notify_services" },
  { name: "notify_messages" },
  { name: "client_activities" },
  { name: "bot_state" },
  { name: "bot_steps" },
  { name: "bot_streaks" },
  { name: "bot_schedules" },
  { name: "feeds" },
  { name: "feed_marks" },
  { name: "feed_entries" },
  { name: "activity_counts", incidental },
  { name: "emojis" },
  MEDIA,
];

/** With the reason why each can be lost. A page of one of these in an older backup is passed over. */
export const DISPOSABLE: Record<string, string> = {
  d1_migrations: "Each server keeps its own",
  unmet_preconditions: "Always empty",
  failing_hosts: "Learnt again from the next deliveries",
  oauth_codes: "Each lasts minutes, and a sign-in can be repeated",
  guesses: "Only slows down guessing, for a short time",
  traces: "For debugging, and kept only for days",
  traced_activities: "For debugging, and kept only for days",
  notify_usage: "Triggers count it again on a restore",
  poll_refreshes: "Only spaces out fetches",
};

/** `FROM … WHERE …`, for the rows that a backup holds. */
export function rowsOf({ name, only = "1" }: Table): Sql {
  return raw(`FROM "${name}" WHERE (${only})`);
}
