// Makes the database that exits/check-work-request.ts reads. Run it with: npx hllx-node make-tickets.ts
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

const database = new DatabaseSync(join(import.meta.dirname, "tickets.db"));
database.exec(`
  CREATE TABLE IF NOT EXISTS work_requests (id TEXT PRIMARY KEY, status TEXT NOT NULL, title TEXT NOT NULL);
  REPLACE INTO work_requests VALUES ('WR1001', 'APPROVED', 'Round the totals'), ('WR1002', 'CLOSED', 'Add VAT');
`);
database.close();
