import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { openDatabase } from "../common/database.ts";

export const migrations = [
  `-- One row while the trace is on.
   CREATE TABLE trace_setting (
     id INTEGER PRIMARY KEY CHECK (id = 1),
     exit_mask TEXT NOT NULL,
     user_mask TEXT NOT NULL
   ) STRICT;
   CREATE TABLE trace_streams (
     userid TEXT PRIMARY KEY,
     number INTEGER NOT NULL,
     calls INTEGER NOT NULL,
     bytes INTEGER NOT NULL
   ) STRICT, WITHOUT ROWID;
   CREATE TABLE trace_counter (last_number INTEGER NOT NULL) STRICT;
   INSERT INTO trace_counter VALUES (0);`,
  `-- The size of a stream's record, and the ids of the layouts in it.
   ALTER TABLE trace_streams ADD COLUMN record_bytes INTEGER NOT NULL DEFAULT 0;
   ALTER TABLE trace_streams ADD COLUMN layouts TEXT NOT NULL DEFAULT '';`,
  `-- What all streams and their records take on disk.
   ALTER TABLE trace_counter ADD COLUMN total_bytes INTEGER NOT NULL DEFAULT 0;`,
  `-- The id of the setting that was last copied from the database that several hosts share.
   ALTER TABLE trace_counter ADD COLUMN shared_id TEXT NOT NULL DEFAULT '';`,
];

export function statePath(stateDir: string): string {
  return join(stateDir, "state.db");
}

/** Opens the host's own state, which all the processes of a project share. */
export function openStateDatabase(stateDir: string): DatabaseSync {
  return openDatabase(statePath(stateDir), migrations, { replaceable: true });
}
