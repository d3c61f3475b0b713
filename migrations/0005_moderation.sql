-- Filed by a local account, or sent by another server as a Flag.
CREATE TABLE reports (
  id TEXT PRIMARY KEY,
  -- What tells one incoming Flag from another. NULL for a report that was filed here.
  flag TEXT,
  reporter_id TEXT NOT NULL REFERENCES actors,
  target_id TEXT NOT NULL REFERENCES actors,
  post_ids TEXT NOT NULL,
  category TEXT NOT NULL,
  comment TEXT NOT NULL,
  forwarded INTEGER NOT NULL,
  created_at INTEGER NOT NULL,
  resolved_at INTEGER
);
CREATE UNIQUE INDEX reports_once ON reports (flag, reporter_id, target_id) WHERE flag IS NOT NULL;
CREATE INDEX reports_open ON reports (id) WHERE resolved_at IS NULL;

CREATE INDEX actors_suspended ON actors (id) WHERE suspended AND host IS NOT NULL;

-- The rows of an imported list of follows that are still to be tried, or that have failed.
CREATE TABLE follow_imports (
  account_id TEXT NOT NULL REFERENCES actors,
  handle TEXT NOT NULL COLLATE NOCASE,
  line INTEGER NOT NULL,
  show_boosts INTEGER NOT NULL,
  notify INTEGER NOT NULL,
  attempts INTEGER NOT NULL DEFAULT 0,
  -- NULL once it has failed for good.
  due_at INTEGER,
  cause TEXT,
  PRIMARY KEY (account_id, handle)
) WITHOUT ROWID;
CREATE INDEX follow_imports_due ON follow_imports (account_id, due_at) WHERE due_at IS NOT NULL;
