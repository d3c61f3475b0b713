-- Apps keep their registration for good, so none ever expires.
CREATE TABLE oauth_clients (
  client_id TEXT PRIMARY KEY,
  id TEXT NOT NULL,
  secret_hash TEXT NOT NULL,
  name TEXT NOT NULL,
  website TEXT,
  redirect_uris TEXT NOT NULL,
  scopes TEXT NOT NULL
) WITHOUT ROWID;

CREATE TABLE oauth_codes (
  hash TEXT PRIMARY KEY,
  client_id TEXT NOT NULL,
  account_id TEXT NOT NULL,
  redirect_uri TEXT NOT NULL,
  scopes TEXT NOT NULL,
  challenge TEXT,
  expires_at INTEGER NOT NULL
) WITHOUT ROWID;

-- Guesses at a secret, from one network or, where `network` is empty, from all together.
CREATE TABLE guesses (
  subject TEXT NOT NULL,
  network TEXT NOT NULL,
  wrong INTEGER NOT NULL,
  next_at INTEGER NOT NULL,
  -- The right secret has come from this network.
  proven INTEGER NOT NULL DEFAULT 0,
  expires_at INTEGER NOT NULL,
  PRIMARY KEY (subject, network)
) WITHOUT ROWID;
CREATE INDEX guesses_by_expiry ON guesses (expires_at);

CREATE TABLE markers (
  account_id TEXT NOT NULL REFERENCES actors,
  timeline TEXT NOT NULL,
  last_read_id TEXT NOT NULL,
  version INTEGER NOT NULL,
  updated_at INTEGER NOT NULL,
  PRIMARY KEY (account_id, timeline)
) WITHOUT ROWID;

CREATE TABLE lists (
  id TEXT PRIMARY KEY,
  account_id TEXT NOT NULL REFERENCES actors,
  title TEXT NOT NULL,
  replies_policy TEXT NOT NULL CHECK (replies_policy IN ('followed', 'list', 'none')),
  exclusive INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX lists_by_account ON lists (account_id);

CREATE TABLE list_members (
  list_id TEXT NOT NULL REFERENCES lists ON DELETE CASCADE,
  actor_id TEXT NOT NULL REFERENCES actors,
  PRIMARY KEY (list_id, actor_id)
) WITHOUT ROWID;
CREATE INDEX list_members_by_actor ON list_members (actor_id);

-- Each direct post, once for each local account in it. A conversation has its first post's id.
CREATE TABLE conversation_posts (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  account_id TEXT NOT NULL REFERENCES actors,
  conversation_id TEXT NOT NULL,
  is_last INTEGER NOT NULL,
  unread INTEGER NOT NULL,
  PRIMARY KEY (post_id, account_id)
) WITHOUT ROWID;
CREATE INDEX conversation_posts_in_order ON conversation_posts (account_id, conversation_id, post_id);
CREATE INDEX conversation_posts_last ON conversation_posts (account_id, post_id) WHERE is_last;

CREATE TRIGGER conversation_lost_last_post AFTER DELETE ON conversation_posts WHEN OLD.is_last BEGIN
  UPDATE conversation_posts SET is_last = 1 WHERE account_id = OLD.account_id
    AND post_id = (SELECT max(post_id) FROM conversation_posts
      WHERE account_id = OLD.account_id AND conversation_id = OLD.conversation_id);
END;

-- Every post of a thread that an account has muted. A reply inherits its parent's rows.
CREATE TABLE muted_posts (
  post_id TEXT NOT NULL REFERENCES posts ON DELETE CASCADE,
  account_id TEXT NOT NULL REFERENCES actors,
  PRIMARY KEY (post_id, account_id)
) WITHOUT ROWID;

-- When a remote poll's counts were last asked for.
CREATE TABLE poll_refreshes (
  post_id TEXT PRIMARY KEY REFERENCES posts ON DELETE CASCADE,
  refreshed_at INTEGER NOT NULL
) WITHOUT ROWID;

-- For the filters that may pass over nearly everything: the media and the mentions tabs of apps.
CREATE INDEX posts_media_by_author ON posts (author_id, id) WHERE attachments <> '[]';
CREATE INDEX posts_public_media ON posts (local, id)
  WHERE visibility = 'public' AND boost_of_id IS NULL AND attachments <> '[]';
CREATE INDEX notifications_mentions ON notifications (account_id, id) WHERE type = 'mention';

-- For search: a remote post by the address of its page, and an actor by how its name begins.
CREATE INDEX posts_by_url ON posts (url) WHERE NOT local AND url <> uri;
CREATE INDEX actors_by_name ON actors (name COLLATE NOCASE) WHERE name <> '';

-- Its post was deleted, so it is served only while another post uses it.
ALTER TABLE media ADD COLUMN withheld INTEGER NOT NULL DEFAULT 0;
