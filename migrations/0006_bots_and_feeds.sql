-- What hooks keep. `owner` is an account's id, or empty for the server's own hooks.
CREATE TABLE bot_state (
  owner TEXT NOT NULL,
  key TEXT NOT NULL,
  value TEXT NOT NULL,
  PRIMARY KEY (owner, key)
) WITHOUT ROWID;

-- What an unfinished run of a hook has done, so that its next try does not do it again.
CREATE TABLE bot_steps (
  run TEXT NOT NULL,
  step TEXT NOT NULL,
  result TEXT NOT NULL,
  PRIMARY KEY (run, step)
) WITHOUT ROWID;

-- How often an account's hooks have answered an actor: in a row, and in all. For `onNotify`, the
-- account is empty and the actor is a service's name.
CREATE TABLE bot_streaks (
  account_id TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  answers INTEGER NOT NULL,
  answered_at INTEGER NOT NULL,
  total INTEGER NOT NULL DEFAULT 1,
  PRIMARY KEY (account_id, actor_id)
) WITHOUT ROWID;

CREATE TABLE bot_schedules (
  account_id TEXT PRIMARY KEY,
  ran_at INTEGER NOT NULL
) WITHOUT ROWID;

CREATE TABLE feeds (
  id TEXT PRIMARY KEY,
  account_id TEXT NOT NULL REFERENCES actors,
  url TEXT NOT NULL,
  title TEXT NOT NULL,
  etag TEXT,
  last_modified TEXT,
  -- Of the last body that was read, for servers that ignore conditional requests.
  digest TEXT,
  failures INTEGER NOT NULL DEFAULT 0,
  last_error TEXT,
  checked_at INTEGER NOT NULL,
  check_at INTEGER NOT NULL,
  UNIQUE (account_id, url)
) WITHOUT ROWID;
CREATE INDEX feeds_due ON feeds (check_at);

-- Short digests of the entries seen, with spaces between. A row for each would let one long feed
-- spend a day's writes.
CREATE TABLE feed_marks (
  feed_id TEXT PRIMARY KEY REFERENCES feeds ON DELETE CASCADE,
  revision INTEGER NOT NULL DEFAULT 0,
  marks TEXT NOT NULL
);

-- New entries that wait to be posted, in the order of their ids.
CREATE TABLE feed_entries (
  feed_id TEXT NOT NULL REFERENCES feeds ON DELETE CASCADE,
  id TEXT NOT NULL,
  entry TEXT NOT NULL,
  PRIMARY KEY (feed_id, id)
) WITHOUT ROWID;
