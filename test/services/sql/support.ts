import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { createHost } from "hllx";
import { exit, writeFiles } from "../../support/project.ts";

export const schema = `CREATE TABLE tickets (id TEXT PRIMARY KEY, hours INTEGER);
  INSERT INTO tickets VALUES ('WR1', 3), ('WR2', NULL);`;

/** Makes the request that the call's description holds, and prints the reply. */
const relay = exit(`
  const [method, ...args] = JSON.parse([...data.packageDesc].map((line) => line.text.slice(0, -1)).join(""));
  const reply = await call.sql[method](...args).catch(({ message, rc }) => ({ error: message, rc }));
  console.log(JSON.stringify(reply));`);

const points = { reader: "PCRE0001", writer: "PCRE0002", stranger: "PCRE0003", hasty: "PCRE0004", slips: "PCRE0005" };

/** A host whose data source `db` is this one. Each of `points` is a function that calls its exit. */
export async function hostWith(source) {
  const dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
  writeFiles(dir, {
    "relay.ts": relay,
    "slips.ts": exit(`await call.sql.query("db", "SELECT ?, ?", [1, undefined]);`),
    "hllx.yaml": `
sql:
  db: ${source}
  lost: { sqlite: data/lost.db }
  other: { postgres: { env: HLLX_TEST_OTHER_URL } }
limits: { wallMs: 50000, cpuMs: 20000 }
exits:
  PCRE0001: { module: relay.ts, allow: { sql: [db, lost, other] } }
  PCRE0002: { module: relay.ts, allow: { sql: { write: [db] } } }
  PCRE0003: relay.ts
  PCRE0004: { module: relay.ts, allow: { sql: { write: [db] } }, limits: { wallMs: 1000 } }
  PCRE0005: { module: slips.ts, allow: { sql: [db] } }
`,
  });
  const file = join(dir, "tickets.db");
  const database = new DatabaseSync(file);
  database.exec(schema);
  database.close();
  const host = await createHost({ dir });

  async function send(point, request) {
    const packageDesc = JSON.stringify(request)
      .match(/.{1,70}/gu)
      .map((part) => `${part}|`);
    const { failure, output } = await host.call(point, { packageDesc }, { userid: "WSER58" });
    return failure ?? JSON.parse(output[0]);
  }
  const callers = Object.entries(points).map(([name, point]) => [name, (...request) => send(point, request)]);
  async function close() {
    await host.close();
    rmSync(dir, { recursive: true });
  }
  return { ...Object.fromEntries(callers), host, dir, file, close };
}

/** The numbers from 1, in a form that both databases take. */
export const numbers = (last) => `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${last})`;
