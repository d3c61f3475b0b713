import type { App } from "../platform/app.ts";
import { sql } from "../platform/db/sql.ts";
import type { RelayStyle } from "./subscription.ts";

/** An accepted subscription, as far as relaying and the public page need it. */
export interface Member {
  /** The subscribing actor's id. */
  uri: string;
  host: string;
  style: RelayStyle;
  inbox: string;
}

/**
 * Those that are neither blocked nor suspended. A server's own actor comes before any of its
 * users who follow the relay, so that no user can divert what their server is sent.
 */
export function listMembers(app: App): Promise<Member[]> {
  // GoToSocial takes a relay's Announce only at the inbox of the actor that subscribed.
  return app.db.all<Member>(sql`
    SELECT a.uri, a.host, s.style,
      iif(s.style = 'litepub', a.inbox, coalesce(a.shared_inbox, a.inbox)) AS inbox
    FROM relay_subscriptions s CROSS JOIN actors a ON a.id = s.actor_id
    WHERE s.state = 'accepted' AND NOT a.hidden
    ORDER BY a.host, a.type <> 'Application', s.style <> 'mastodon', s.id`);
}

/** A server gets each post once, however many of its actors have subscribed. */
export function onePerServer(members: Member[]): Member[] {
  return members.filter(({ host }, index) => host !== members[index - 1]?.host);
}
