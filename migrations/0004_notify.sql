-- `name` is `uri` in the one spelling by which services are compared.
CREATE TABLE notify_services (
  key TEXT PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  uri TEXT NOT NULL,
  inbox TEXT NOT NULL,
  token_hash TEXT NOT NULL UNIQUE,
  ip_ranges TEXT NOT NULL,
  announcer_id TEXT REFERENCES actors,
  send_token TEXT
) WITHOUT ROWID;

-- COAR Notify notifications, received and sent.
CREATE TABLE notify_messages (
  id TEXT PRIMARY KEY,
  uri TEXT NOT NULL,
  -- Who is known to have sent it: a service's name, 'stranger' or 'self'.
  sender TEXT NOT NULL,
  -- The names of the two ends, as the notification gives them.
  origin TEXT NOT NULL,
  target TEXT NOT NULL,
  pattern TEXT,
  subject TEXT NOT NULL,
  -- The first of its thread, or NULL if it is the first.
  thread_id TEXT,
  -- Set only on a request that begins a thread.
  state TEXT,
  -- The state to which it moves its request, if it comes from the right end.
  move TEXT,
  -- The id of what it answers, while it is in no thread with that.
  awaits TEXT,
  -- A stranger's, until it is old enough to be removed or kept for good.
  fleeting INTEGER NOT NULL DEFAULT 0,
  warnings TEXT NOT NULL,
  body TEXT NOT NULL,
  -- Each sender has its own ids, so that none can use up another's.
  UNIQUE (uri, sender)
);
CREATE INDEX notify_messages_by_sender ON notify_messages (sender, id);
CREATE INDEX notify_messages_by_thread ON notify_messages (thread_id, id) WHERE thread_id IS NOT NULL;
CREATE INDEX notify_messages_awaiting ON notify_messages (awaits) WHERE awaits IS NOT NULL;
CREATE INDEX notify_messages_fleeting ON notify_messages (id) WHERE fleeting;

-- One row: the size of the fleeting notifications.
CREATE TABLE notify_usage (id INTEGER PRIMARY KEY CHECK (id = 1), bytes INTEGER NOT NULL);

CREATE TRIGGER notify_usage_taken AFTER INSERT ON notify_messages WHEN NEW.fleeting BEGIN
  INSERT INTO notify_usage VALUES (1, length(CAST(NEW.body || NEW.warnings AS BLOB)))
    ON CONFLICT DO UPDATE SET bytes = bytes + excluded.bytes;
END;
CREATE TRIGGER notify_usage_freed AFTER DELETE ON notify_messages WHEN OLD.fleeting BEGIN
  UPDATE notify_usage SET bytes = bytes - length(CAST(OLD.body || OLD.warnings AS BLOB));
END;
CREATE TRIGGER notify_usage_kept AFTER UPDATE OF fleeting ON notify_messages
  WHEN OLD.fleeting AND NOT NEW.fleeting BEGIN
  UPDATE notify_usage SET bytes = bytes - length(CAST(OLD.body || OLD.warnings AS BLOB));
END;

-- The id of the Create that delivered a remote post, for the inbox that a client reads.
ALTER TABLE posts ADD COLUMN create_uri TEXT;

-- What a client posted to an outbox, for reading at its Location. No post's text is kept here.
CREATE TABLE client_activities (
  account_id TEXT NOT NULL REFERENCES accounts,
  uri TEXT NOT NULL,
  activity TEXT NOT NULL,
  -- The inboxes that got a copy only because the client named them. Its Undo goes there too.
  copied_to TEXT NOT NULL,
  PRIMARY KEY (account_id, uri)
) WITHOUT ROWID;

CREATE TRIGGER client_activities_forgotten AFTER UPDATE OF deleted_at ON actors
  WHEN NEW.host IS NULL AND NEW.deleted_at IS NOT NULL BEGIN
  DELETE FROM client_activities WHERE account_id = NEW.id;
END;
