// Import this file only when it is needed: it loads the driver.
import { lockClass } from "../../common/postgres/migrations.ts";
import { openReadingSession, openSession, type Session } from "../../common/postgres/session.ts";
import { countChars } from "../../common/text.ts";
import { lastFit, pageRows, type Entry, type Key, type Selection, type Store, type Variable } from "./store.ts";
import type { UrlVariable } from "../../common/postgres/settings.ts";

/** A store on one connection, for one piece of work at a time. Its lock is an open transaction, which a pooler keeps on one
 * server session. So a store that holds the host lock must do no other work. */
export type PostgresStore = Store & Pick<Session, "isUsable" | "close">;

interface Row {
  length: number;
  value: Buffer;
}

const at = "pool = $1 AND name = $2";
const put = `
  WITH found AS (SELECT length, value FROM hllx_variables WHERE ${at} FOR UPDATE),
       changed AS (UPDATE hllx_variables SET value = $3 FROM found
                   WHERE ${at} AND found.length >= $4 AND found.value = coalesce($5, found.value) RETURNING 1)
  SELECT length, value, EXISTS (SELECT FROM changed) AS stored FROM found`;
const insert = "INSERT INTO hllx_variables VALUES ($1, $2, $3, $4) ON CONFLICT (pool, name)";
const page = `
  SELECT pool, name, length, value FROM hllx_variables
  WHERE (pool, name) >= ($1, $2) AND (pool, name) <= ($3, $4) AND name BETWEEN $5 AND $4
  ORDER BY pool, name LIMIT ${pageRows}`;
/** Just after an import the planner has no statistics, and might sort the whole table for each page. */
const byIndex = "SET LOCAL enable_sort = off";
/** Pools in different schemas of one database have different locks. */
const lockKey = `${lockClass}, 'hllx_variables'::regclass::oid::integer`;

const variableOf = ({ length, value }: Row): Variable => ({ length, value: value.toString() });

export async function openPostgresStore(variable: UrlVariable): Promise<PostgresStore> {
  return storeOn(await openSession(variable));
}

/** It cannot write. Undefined if no host has made the pool yet. */
export async function openPostgresView(variable: UrlVariable): Promise<PostgresStore | undefined> {
  const session = await openReadingSession(variable);
  return session && storeOn(session);
}

function storeOn(session: Session): PostgresStore {
  async function get({ pool, name }: Key): Promise<Variable | undefined> {
    const [row] = await session.query<Row>(`SELECT length, value FROM hllx_variables WHERE ${at}`, [pool, name]);
    return row && variableOf(row);
  }

  async function* scan({ pool, name }: Selection): AsyncIterable<Entry> {
    const ownSnapshot = !session.inTransaction;
    if (ownSnapshot) await session.begin("ISOLATION LEVEL REPEATABLE READ READ ONLY");
    try {
      await session.query(byIndex);
      for (let from = [pool.text, name.text]; ;) {
        const rows = await session.query<Key & Row>(page, [...from, lastFit(pool), lastFit(name), name.text]);
        for (const row of rows) yield { pool: row.pool, name: row.name, ...variableOf(row) };
        const last = rows[pageRows - 1];
        if (!last) return;
        // No name has a control character, so none lies between these two.
        from = [last.pool, `${last.name}\x01`];
      }
    } finally {
      if (ownSnapshot) await session.end("ROLLBACK");
    }
  }

  const advisory = async (name: string): Promise<boolean> =>
    (await session.query<{ done: boolean }>(`SELECT ${name}(${lockKey}) AS done`))[0]?.done === true;

  return {
    get isUsable() {
      return session.isUsable;
    },
    get,
    async define(key, length) {
      // Exits define their variables on every call, so the usual case writes nothing.
      for (;;) {
        const found = await get(key);
        if (found) return { added: false, length: found.length };
        const added = await session.query(`${insert} DO NOTHING RETURNING 1`, [key.pool, key.name, length, ""]);
        if (added.length > 0) return { added: true, length };
      }
    },
    async put({ pool, name }, value, expected) {
      const before = expected === undefined ? null : Buffer.from(expected);
      const values = [pool, name, Buffer.from(value), countChars(value), before];
      const [row] = await session.query<Row & { stored: boolean }>(put, values);
      return { stored: row?.stored === true, found: row && variableOf(row) };
    },
    delete: async ({ pool, name }) =>
      (await session.query(`DELETE FROM hllx_variables WHERE ${at} RETURNING 1`, [pool, name])).length > 0,
    async set({ pool, name, length, value }) {
      await session.query(`${insert} DO UPDATE SET length = $3, value = $4`, [pool, name, length, Buffer.from(value)]);
    },
    scan,
    async transaction(work, keep) {
      if (!session.inTransaction) await session.begin();
      let end: "COMMIT" | "ROLLBACK" = "ROLLBACK";
      try {
        await session.query(byIndex);
        const value = await work();
        if (keep) end = "COMMIT";
        return value;
      } finally {
        await session.end(end);
      }
    },
    async lock(as) {
      await session.begin();
      if (as === "utility" && (await advisory("pg_try_advisory_xact_lock"))) return undefined;
      const isShared = await advisory("pg_try_advisory_xact_lock_shared");
      if (as === "host" && isShared) return undefined;
      await session.end("ROLLBACK");
      return isShared ? "host" : "utility";
    },
    close: () => session.close(),
  };
}
