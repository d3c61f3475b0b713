-- Ids are 19 decimal digits that rise with time. Times are milliseconds since the epoch.
-- Lists are JSON. Every index costs a written row per change, so each one here serves a hot path.

CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
) WITHOUT ROWID;

-- Always empty. D1 has no BEGIN, so a batch states a precondition by inserting here unless it holds.
CREATE TABLE unmet_preconditions (
  unmet INTEGER CONSTRAINT precondition_unmet CHECK (0)
);

-- Work still to do. A queue message holds only one of these ids.
CREATE TABLE tasks (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  payload TEXT NOT NULL,
  subject TEXT,
  sweeps INTEGER NOT NULL DEFAULT 0,
  dead_letters INTEGER NOT NULL DEFAULT 0,
  sweep_at INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX tasks_by_sweep ON tasks (sweep_at);
CREATE INDEX tasks_by_subject ON tasks (subject) WHERE subject IS NOT NULL;

CREATE TABLE domain_blocks (
  domain TEXT PRIMARY KEY,
  comment TEXT NOT NULL DEFAULT '',
  created_at INTEGER NOT NULL
) WITHOUT ROWID;

-- `owner` is the actor's path, such as /users/alice or /actor.
CREATE TABLE signing_keys (
  owner TEXT PRIMARY KEY,
  rsa_private TEXT NOT NULL,
  rsa_public TEXT NOT NULL,
  ed25519_private TEXT NOT NULL,
  ed25519_public TEXT NOT NULL
);

CREATE TABLE outbox (
  id TEXT PRIMARY KEY,
  sender TEXT,
  activity TEXT NOT NULL,
  type TEXT NOT NULL,
  topic TEXT,
  body TEXT NOT NULL,
  headers TEXT NOT NULL,
  audience TEXT NOT NULL,
  created_at INTEGER NOT NULL
);
CREATE INDEX outbox_by_topic ON outbox (topic) WHERE topic IS NOT NULL;

-- Only deliveries that have failed at least once.
CREATE TABLE deliveries (
  id TEXT NOT NULL UNIQUE,
  outbox_id TEXT NOT NULL REFERENCES outbox ON DELETE CASCADE,
  inbox TEXT NOT NULL,
  host TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('retrying', 'failed')),
  attempts INTEGER NOT NULL,
  last_status INTEGER,
  last_error TEXT,
  next_attempt_at INTEGER,
  -- What the inbox asked for with Retry-After.
  not_before INTEGER,
  -- A task has taken on the next attempt.
  queued INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (outbox_id, inbox)
) WITHOUT ROWID;
CREATE INDEX deliveries_due ON deliveries (next_attempt_at) WHERE state = 'retrying' AND queued = 0;
CREATE INDEX deliveries_by_host ON deliveries (host);

CREATE TABLE failing_hosts (
  host TEXT PRIMARY KEY,
  failures INTEGER NOT NULL,
  failing_since INTEGER NOT NULL,
  probe_at INTEGER NOT NULL,
  last_error TEXT NOT NULL
) WITHOUT ROWID;

-- Local and remote alike. `host` and `handle_host` are NULL for a local one.
CREATE TABLE actors (
  id TEXT PRIMARY KEY,
  uri TEXT NOT NULL UNIQUE,
  type TEXT NOT NULL,
  username TEXT NOT NULL COLLATE NOCASE,
  host TEXT,
  handle_host TEXT,
  name TEXT NOT NULL DEFAULT '',
  summary TEXT NOT NULL DEFAULT '',
  url TEXT,
  inbox TEXT NOT NULL,
  shared_inbox TEXT,
  outbox TEXT,
  followers TEXT,
  following TEXT,
  featured TEXT,
  avatar TEXT,
  header TEXT,
  fields TEXT NOT NULL DEFAULT '[]',
  emojis TEXT NOT NULL DEFAULT '[]',
  keys TEXT NOT NULL DEFAULT '[]',
  aliases TEXT NOT NULL DEFAULT '[]',
  moved_to TEXT,
  locked INTEGER NOT NULL DEFAULT 0,
  discoverable INTEGER NOT NULL DEFAULT 1,
  memorial INTEGER NOT NULL DEFAULT 0,
  -- By this server's admin, by the actor's own server, and with its whole domain.
  suspended INTEGER NOT NULL DEFAULT 0,
  suspended_at_home INTEGER NOT NULL DEFAULT 0,
  domain_blocked INTEGER NOT NULL DEFAULT 0,
  -- Its inbox answered 410, and it has not been heard from since.
  dormant INTEGER NOT NULL DEFAULT 0,
  followers_count INTEGER NOT NULL DEFAULT 0,
  following_count INTEGER NOT NULL DEFAULT 0,
  posts_count INTEGER NOT NULL DEFAULT 0,
  -- What a remote actor's own server counts. The three above are only what we have seen.
  reported_counts TEXT,
  last_post_at INTEGER,
  created_at INTEGER NOT NULL,
  updated_at INTEGER,
  fetched_at INTEGER,
  backfilled_at INTEGER,
  deleted_at INTEGER,
  hidden INTEGER GENERATED ALWAYS AS
    (suspended OR suspended_at_home OR domain_blocked OR deleted_at IS NOT NULL) VIRTUAL
);
CREATE UNIQUE INDEX actors_local ON actors (username) WHERE host IS NULL;
CREATE INDEX actors_by_handle ON actors (username, handle_host);
CREATE INDEX actors_by_inbox ON actors (coalesce(shared_inbox, inbox));

-- What only a local actor has: its profile as typed, its password and its posting defaults.
CREATE TABLE accounts (
  id TEXT PRIMARY KEY REFERENCES actors,
  note TEXT NOT NULL DEFAULT '',
  fields TEXT NOT NULL DEFAULT '[]',
  password_hash TEXT,
  default_visibility TEXT NOT NULL DEFAULT 'public',
  default_sensitive INTEGER NOT NULL DEFAULT 0,
  default_language TEXT
) WITHOUT ROWID;

CREATE TABLE tokens (
  hash TEXT PRIMARY KEY,
  account_id TEXT REFERENCES accounts ON DELETE CASCADE,
  client_id TEXT,
  scopes TEXT NOT NULL,
  created_at INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE follows (
  follower_id TEXT NOT NULL REFERENCES actors,
  followee_id TEXT NOT NULL REFERENCES actors,
  id TEXT NOT NULL,
  uri TEXT,
  state TEXT NOT NULL CHECK (state IN ('pending', 'accepted', 'dormant')),
  -- Where a remote follower is sent posts, copied here so that a fan-out reads one index.
  inbox TEXT,
  show_boosts INTEGER NOT NULL DEFAULT 1,
  notify INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (follower_id, followee_id)
) WITHOUT ROWID;
CREATE INDEX follows_by_followee ON follows (followee_id, state, id);
CREATE INDEX follows_by_follower ON follows (follower_id, state, id);
CREATE INDEX follows_by_inbox ON follows (followee_id, inbox) WHERE state = 'accepted';

CREATE TABLE blocks (
  actor_id TEXT NOT NULL REFERENCES actors,
  target_id TEXT NOT NULL REFERENCES actors,
  id TEXT NOT NULL,
  uri TEXT,
  PRIMARY KEY (actor_id, target_id)
) WITHOUT ROWID;

CREATE TABLE mutes (
  actor_id TEXT NOT NULL REFERENCES actors,
  target_id TEXT NOT NULL REFERENCES actors,
  id TEXT NOT NULL,
  notifications INTEGER NOT NULL,
  expires_at INTEGER,
  PRIMARY KEY (actor_id, target_id)
) WITHOUT ROWID;

-- Posts and boosts. A reply names its parent by URI, so the two may arrive in either order.
CREATE TABLE posts (
  id TEXT PRIMARY KEY,
  uri TEXT NOT NULL UNIQUE,
  author_id TEXT NOT NULL REFERENCES actors,
  local INTEGER NOT NULL,
  type TEXT NOT NULL,
  visibility TEXT NOT NULL CHECK (visibility IN ('public', 'unlisted', 'private', 'direct')),
  boost_of_id TEXT REFERENCES posts ON DELETE CASCADE,
  in_reply_to TEXT,
  group_uri TEXT,
  url TEXT,
  recipients TEXT NOT NULL,
  blind_recipients TEXT NOT NULL,
  mentions TEXT NOT NULL,
  title TEXT,
  content_warning TEXT NOT NULL,
  sensitive INTEGER NOT NULL,
  language TEXT,
  link TEXT,
  hashtags TEXT NOT NULL,
  emojis TEXT NOT NULL,
  attachments TEXT NOT NULL,
  poll TEXT,
  event TEXT,
  application TEXT,
  replies_count INTEGER NOT NULL DEFAULT 0,
  boosts_count INTEGER NOT NULL DEFAULT 0,
  likes_count INTEGER NOT NULL DEFAULT 0,
  created_at INTEGER NOT NULL,
  edited_at INTEGER,
  -- When a remote post's retention began. NULL for a post that is kept.
  cached_at INTEGER,
  content TEXT NOT NULL,
  source TEXT,
  extra TEXT
);
CREATE INDEX posts_by_author ON posts (author_id, id);
CREATE INDEX posts_by_parent ON posts (in_reply_to, id) WHERE in_reply_to IS NOT NULL;
CREATE UNIQUE INDEX posts_boosts ON posts (boost_of_id, author_id) WHERE boost_of_id IS NOT NULL;
CREATE INDEX posts_public ON posts (local, id) WHERE visibility = 'public' AND boost_of_id IS NULL;
CREATE INDEX posts_cached ON posts (cached_at) WHERE cached_at IS NOT NULL;

-- What a post said before each edit.
CREATE TABLE post_revisions (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  written_at INTEGER NOT NULL,
  content TEXT NOT NULL,
  PRIMARY KEY (post_id, written_at)
);

-- Timelines, written as posts arrive: home:<account id>, tag:<name> and so on.
CREATE TABLE timeline_entries (
  timeline TEXT NOT NULL,
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  PRIMARY KEY (timeline, post_id)
) WITHOUT ROWID;
CREATE INDEX timeline_entries_by_post ON timeline_entries (post_id);

-- `emoji` is empty for a plain like.
CREATE TABLE likes (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  actor_id TEXT NOT NULL REFERENCES actors,
  emoji TEXT NOT NULL,
  id TEXT NOT NULL,
  uri TEXT,
  PRIMARY KEY (post_id, actor_id, emoji)
) WITHOUT ROWID;
CREATE INDEX likes_by_actor ON likes (actor_id, id);

-- Likes that came before their post.
CREATE TABLE early_likes (
  post_uri TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  emoji TEXT NOT NULL,
  id TEXT NOT NULL,
  uri TEXT,
  PRIMARY KEY (post_uri, actor_id, emoji)
) WITHOUT ROWID;
CREATE INDEX early_likes_by_age ON early_likes (id);

CREATE TABLE votes (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  actor_id TEXT NOT NULL REFERENCES actors,
  choice INTEGER NOT NULL,
  PRIMARY KEY (post_id, actor_id, choice)
) WITHOUT ROWID;

CREATE TABLE pins (
  actor_id TEXT NOT NULL REFERENCES actors,
  post_uri TEXT NOT NULL,
  id TEXT NOT NULL,
  PRIMARY KEY (actor_id, post_uri)
) WITHOUT ROWID;

CREATE TABLE bookmarks (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  actor_id TEXT NOT NULL REFERENCES actors,
  id TEXT NOT NULL,
  PRIMARY KEY (post_id, actor_id)
) WITHOUT ROWID;
CREATE INDEX bookmarks_by_actor ON bookmarks (actor_id, id);

-- Ids that their owner has deleted, undone or used up, so that a late copy changes nothing.
CREATE TABLE tombstones (
  uri TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  created_at INTEGER NOT NULL,
  -- Set for a local post that was public, which answers 410 for ever.
  former_type TEXT,
  PRIMARY KEY (uri, actor_id)
) WITHOUT ROWID;
CREATE INDEX tombstones_by_age ON tombstones (created_at) WHERE former_type IS NULL;

CREATE TABLE idempotency_keys (
  account_id TEXT NOT NULL,
  key TEXT NOT NULL,
  post_id TEXT NOT NULL,
  expires_at INTEGER NOT NULL,
  PRIMARY KEY (account_id, key)
) WITHOUT ROWID;
CREATE INDEX idempotency_keys_by_expiry ON idempotency_keys (expires_at);

CREATE TABLE notifications (
  account_id TEXT NOT NULL REFERENCES actors,
  id TEXT NOT NULL,
  type TEXT NOT NULL,
  actor_id TEXT NOT NULL REFERENCES actors,
  post_id TEXT REFERENCES posts ON DELETE CASCADE,
  PRIMARY KEY (account_id, id)
) WITHOUT ROWID;
CREATE UNIQUE INDEX notifications_once ON notifications (post_id, actor_id, account_id, type);

-- The bytes are in KV or R2 under `file`. `used_by` is a post's id, or names a profile picture
-- or an emoji. The cron removes a row that nothing uses, and its bytes, once `expires_at` passes.
CREATE TABLE media (
  id TEXT PRIMARY KEY,
  account_id TEXT,
  file TEXT NOT NULL UNIQUE,
  store TEXT NOT NULL CHECK (store IN ('kv', 'r2')),
  type TEXT NOT NULL,
  media_type TEXT NOT NULL,
  size INTEGER NOT NULL,
  width INTEGER,
  height INTEGER,
  duration REAL,
  description TEXT,
  focus TEXT,
  used_by TEXT,
  expires_at INTEGER
) WITHOUT ROWID;
CREATE INDEX media_by_use ON media (used_by) WHERE used_by IS NOT NULL;
CREATE INDEX media_by_expiry ON media (expires_at) WHERE expires_at IS NOT NULL;

CREATE TABLE emojis (
  shortcode TEXT PRIMARY KEY,
  url TEXT NOT NULL
) WITHOUT ROWID;

-- Counts are kept by triggers, so they are right whichever path changes a row.
-- They count only what anyone may see, and so give nothing away.

CREATE TRIGGER follow_added AFTER INSERT ON follows WHEN NEW.state = 'accepted' BEGIN
  UPDATE actors SET followers_count = followers_count + 1 WHERE id = NEW.followee_id;
  UPDATE actors SET following_count = following_count + 1 WHERE id = NEW.follower_id;
END;

CREATE TRIGGER follow_removed AFTER DELETE ON follows WHEN OLD.state = 'accepted' BEGIN
  UPDATE actors SET followers_count = followers_count - 1 WHERE id = OLD.followee_id;
  UPDATE actors SET following_count = following_count - 1 WHERE id = OLD.follower_id;
END;

CREATE TRIGGER follow_changed AFTER UPDATE OF state ON follows
  WHEN (OLD.state = 'accepted') <> (NEW.state = 'accepted') BEGIN
  UPDATE actors SET followers_count = followers_count + iif(NEW.state = 'accepted', 1, -1)
    WHERE id = NEW.followee_id;
  UPDATE actors SET following_count = following_count + iif(NEW.state = 'accepted', 1, -1)
    WHERE id = NEW.follower_id;
END;

CREATE TRIGGER inbox_moved AFTER UPDATE OF inbox, shared_inbox ON actors
  WHEN NEW.host IS NOT NULL
    AND coalesce(OLD.shared_inbox, OLD.inbox) <> coalesce(NEW.shared_inbox, NEW.inbox) BEGIN
  UPDATE follows SET inbox = coalesce(NEW.shared_inbox, NEW.inbox) WHERE follower_id = NEW.id;
END;

CREATE TRIGGER post_added AFTER INSERT ON posts WHEN NEW.visibility IN ('public', 'unlisted') BEGIN
  UPDATE actors SET posts_count = posts_count + 1,
    last_post_at = max(coalesce(last_post_at, 0), NEW.created_at) WHERE id = NEW.author_id;
  UPDATE posts SET replies_count = replies_count + 1 WHERE uri = NEW.in_reply_to;
  UPDATE posts SET boosts_count = boosts_count + 1 WHERE id = NEW.boost_of_id;
END;

CREATE TRIGGER post_removed AFTER DELETE ON posts WHEN OLD.visibility IN ('public', 'unlisted') BEGIN
  UPDATE actors SET posts_count = posts_count - 1 WHERE id = OLD.author_id;
  UPDATE posts SET replies_count = replies_count - 1 WHERE uri = OLD.in_reply_to;
  UPDATE posts SET boosts_count = boosts_count - 1 WHERE id = OLD.boost_of_id;
END;

CREATE TRIGGER post_meets_early_replies AFTER INSERT ON posts
  WHEN EXISTS (SELECT 1 FROM posts WHERE in_reply_to = NEW.uri) BEGIN
  UPDATE posts SET replies_count = (SELECT count(*) FROM posts
    WHERE in_reply_to = NEW.uri AND visibility IN ('public', 'unlisted')) WHERE id = NEW.id;
END;

CREATE TRIGGER post_meets_early_likes AFTER INSERT ON posts
  WHEN NEW.visibility IN ('public', 'unlisted')
    AND EXISTS (SELECT 1 FROM early_likes WHERE post_uri = NEW.uri) BEGIN
  INSERT INTO likes (post_id, actor_id, emoji, id, uri)
    SELECT NEW.id, e.actor_id, e.emoji, e.id, e.uri FROM early_likes e WHERE e.post_uri = NEW.uri
      AND NOT EXISTS (SELECT 1 FROM tombstones t WHERE t.uri = e.uri AND t.actor_id = e.actor_id);
  DELETE FROM early_likes WHERE post_uri = NEW.uri;
END;

CREATE TRIGGER like_added AFTER INSERT ON likes WHEN NOT EXISTS (SELECT 1 FROM likes
  WHERE post_id = NEW.post_id AND actor_id = NEW.actor_id AND emoji <> NEW.emoji) BEGIN
  UPDATE posts SET likes_count = likes_count + 1 WHERE id = NEW.post_id;
END;

CREATE TRIGGER like_removed AFTER DELETE ON likes WHEN NOT EXISTS (SELECT 1 FROM likes
  WHERE post_id = OLD.post_id AND actor_id = OLD.actor_id) BEGIN
  UPDATE posts SET likes_count = likes_count - 1 WHERE id = OLD.post_id;
  DELETE FROM notifications
    WHERE post_id = OLD.post_id AND actor_id = OLD.actor_id AND type = 'favourite';
END;
