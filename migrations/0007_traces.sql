-- One row for each traced invocation. Only written while TRACE is on.
CREATE TABLE traces (
  id TEXT PRIMARY KEY,
  trace_id TEXT NOT NULL,
  spans TEXT NOT NULL
);
CREATE INDEX traces_by_trace ON traces (trace_id);

-- What came in and went out while TRACE was on.
CREATE TABLE traced_activities (
  id TEXT PRIMARY KEY,
  trace_id TEXT,
  direction TEXT NOT NULL CHECK (direction IN ('inbound', 'outbound')),
  type TEXT NOT NULL,
  actor TEXT,
  uri TEXT,
  status INTEGER,
  error TEXT,
  signatures TEXT NOT NULL,
  document TEXT NOT NULL
);

-- `day` counts from the epoch, in UTC.
CREATE TABLE activity_counts (
  day INTEGER PRIMARY KEY,
  inbound INTEGER NOT NULL,
  outbound INTEGER NOT NULL
);
