export interface Queryable {
  query<Row = unknown>(text: string, values?: unknown[]): Promise<Row[]>;
  /** Starts a transaction, which holds the statements until `end`. Outside one, each statement has its own. */
  begin(mode?: string): Promise<void>;
  end(how: "COMMIT" | "ROLLBACK"): Promise<void>;
}

/** `migrations[n]` takes format version n to n + 1. A released migration is never edited: add another. */
const migrations = [
  `-- Values are UTF-8 in bytea, because text cannot hold a NUL. "C" sorts by code point.
   CREATE TABLE hllx_variables (
     pool text COLLATE "C" NOT NULL,
     name text COLLATE "C" NOT NULL,
     length integer NOT NULL,
     value bytea NOT NULL,
     PRIMARY KEY (pool, name)
   );
   CREATE TABLE hllx_users (
     userid text COLLATE "C" PRIMARY KEY,
     hash text NOT NULL,
     added_at text NOT NULL
   );
   -- One row. The masks are null while the trace is off, and each HLXTRACE command gives it a new id.
   CREATE TABLE hllx_trace_setting (id uuid NOT NULL, exit_mask text, user_mask text);
   INSERT INTO hllx_trace_setting VALUES (gen_random_uuid(), NULL, NULL);
   CREATE TABLE hllx_format (version integer NOT NULL);
   INSERT INTO hllx_format VALUES (0);`,
];

/** "hllx" in ASCII: the first half of each advisory lock's key. */
export const lockClass = 0x686c6c78;

/** 0 where there are no tables. Throws if this hllx cannot use the database. */
export async function storedVersion(session: Queryable): Promise<number> {
  // From the catalog itself: a lookup by name may answer from a cache that another host's migration has outdated.
  const [found] = await session.query<{ encoding: string; made: boolean }>(
    `SELECT current_setting('server_encoding') AS encoding, EXISTS (
       SELECT FROM pg_tables WHERE tablename = 'hllx_format' AND schemaname = ANY (current_schemas(false))) AS made`,
  );
  if (found?.encoding !== "UTF8") throw new Error("its encoding is not UTF8. Create it with ENCODING 'UTF8'");
  if (!found.made) return 0;
  const version = (await session.query<{ version: number }>("SELECT version FROM hllx_format"))[0]?.version ?? 0;
  if (version > migrations.length) {
    throw new Error(`format ${version} is from a newer hllx; this one reads up to ${migrations.length}. Upgrade hllx`);
  }
  return version;
}

/** If this throws, close the session, which rolls the migration back. */
export async function migrate(session: Queryable): Promise<void> {
  if ((await storedVersion(session)) === migrations.length) return;
  await session.begin();
  await session.query(`SELECT pg_advisory_xact_lock(${lockClass}, 0)`);
  // Read again under the lock: another host may have just done it.
  for (const sql of migrations.slice(await storedVersion(session))) await session.query(sql);
  await session.query(`UPDATE hllx_format SET version = ${migrations.length}`);
  await session.end("COMMIT");
}
