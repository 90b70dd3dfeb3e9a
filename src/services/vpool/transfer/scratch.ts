import { DatabaseSync } from "node:sqlite";

/** A private database for what may not fit in memory. SQLite spills it to a temporary file that nothing outlives. */
export function openScratch(table: string): DatabaseSync {
  const database = new DatabaseSync("");
  database.exec(`PRAGMA journal_mode = OFF; CREATE TABLE ${table}; BEGIN`);
  return database;
}
