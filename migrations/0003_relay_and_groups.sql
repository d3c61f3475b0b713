CREATE TABLE relay_subscriptions (
  id TEXT PRIMARY KEY,
  actor_id TEXT NOT NULL UNIQUE REFERENCES actors,
  style TEXT NOT NULL CHECK (style IN ('mastodon', 'litepub')),
  state TEXT NOT NULL CHECK (state IN ('pending', 'accepted')),
  -- The id of the subscriber's Follow, and when that came.
  follow_uri TEXT,
  followed_at INTEGER NOT NULL
) WITHOUT ROWID;

-- What the relay has passed on, so that it does so once, and lets only these be edited or deleted.
CREATE TABLE relayed_posts (
  uri TEXT PRIMARY KEY,
  author_uri TEXT NOT NULL,
  relayed_at INTEGER NOT NULL,
  deleted INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;
CREATE INDEX relayed_posts_by_age ON relayed_posts (relayed_at);

-- Posts that a local group's owner has taken out of it.
CREATE TABLE group_removals (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  group_id TEXT NOT NULL REFERENCES actors,
  PRIMARY KEY (post_id, group_id)
) WITHOUT ROWID;
