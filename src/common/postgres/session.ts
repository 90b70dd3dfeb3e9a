// One connection to the database that hosts share. Import this file only when it is needed: it loads the driver.
import pg from "pg";
import { HllxError, messageOf } from "../errors.ts";
import { excerpt } from "../text.ts";
import { logIn, socketOf } from "./login.ts";
import { migrate, storedVersion, type Queryable } from "./migrations.ts";
import { nameOf, type UrlVariable } from "./settings.ts";

/** It never reconnects and never repeats a statement. Its errors are BAD_STATE, and hold no part of the URL. */
export interface Session extends Queryable {
  readonly isUsable: boolean;
  readonly inTransaction: boolean;
  close(): Promise<void>;
}

type Access = "READ ONLY" | "";

const statementMs = 4000;
/** Longer than the server's own limit, whose answer says for certain that nothing was stored. */
const answerMs = 5000;
const lost = "the connection to PostgreSQL was lost, so a change that was under way may or may not have been stored";

// Every setting and lock ends with its transaction: behind a pooler, the next one may run in another server session.
const settings = `SET LOCAL statement_timeout = ${statementMs};
  SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'`;
/** A transaction may stay open to hold a lock. The keep-alives make the server drop that of a machine that has vanished. */
const holding = `SET LOCAL idle_in_transaction_session_timeout = 0;
  SET LOCAL tcp_keepalives_idle = 30; SET LOCAL tcp_keepalives_interval = 10; SET LOCAL tcp_keepalives_count = 3`;
const readCommitted = "ISOLATION LEVEL READ COMMITTED";

/** Opens the database in which hllx's tables are, making or upgrading them if need be. */
export function openSession(variable: UrlVariable): Promise<Session> {
  return connect(variable, "", async (session) => {
    await migrate(session);
    return session;
  });
}

/** A session in which the server refuses every change. Undefined if no host has made the tables yet. */
export function openReadingSession(variable: UrlVariable): Promise<Session | undefined> {
  return connect(variable, "READ ONLY", async (session) => {
    if ((await storedVersion(session)) > 0) return session;
    await session.close();
    return undefined;
  });
}

async function connect<T>(
  variable: UrlVariable,
  access: Access,
  prepare: (session: Session) => Promise<T>,
): Promise<T> {
  const client = await logIn(variable).catch((error: unknown) => {
    throw new HllxError("BAD_STATE", `The shared database did not open: ${messageOf(error)}`);
  });
  const session = sessionOn(client, access);
  try {
    return await prepare(session);
  } catch (error) {
    await session.close();
    throw new HllxError("BAD_STATE", `The shared database in ${nameOf(variable)} did not open: ${messageOf(error)}.`);
  }
}

function sessionOn(client: pg.Client, access: Access): Session {
  // An idle connection does not keep a script from ending. A statement's timer does.
  const socket = socketOf(client).unref();
  let isUsable = true;
  const disconnect = (): void => {
    isUsable = false;
    socket.destroy();
  };
  client.on("error", disconnect);

  let inTransaction = false;

  async function send<Row>(text: string, values?: unknown[]): Promise<Row[]> {
    const deadline = setTimeout(disconnect, answerMs);
    try {
      return (await client.query(text, values)).rows as Row[];
    } catch (error) {
      // Classes 08 and 57P end the session, perhaps after the commit. 25006 is a primary that became a standby.
      const refused = error instanceof pg.DatabaseError && !/^(08|57P|XX)/.test(error.code ?? "08");
      if (!refused || error.code === "25006") disconnect();
      throw new HllxError(
        "BAD_STATE",
        refused ? `${excerpt(error.message, 200)} (SQLSTATE ${String(error.code)})` : lost,
      );
    } finally {
      clearTimeout(deadline);
    }
  }

  return {
    get isUsable() {
      return isUsable;
    },
    get inTransaction() {
      return inTransaction;
    },
    async query<Row>(text: string, values?: unknown[]) {
      if (inTransaction) return send<Row>(text, values);
      try {
        await send(`BEGIN ${readCommitted} ${access}; ${settings}`);
        const rows = await send<Row>(text, values);
        await send("COMMIT");
        return rows;
      } catch (error) {
        if (isUsable) await send("ROLLBACK").catch(disconnect);
        throw error;
      }
    },
    async begin(mode = readCommitted) {
      await send(`BEGIN ${mode} ${access}; ${holding}; ${settings}`).catch((error: unknown) => {
        disconnect();
        throw error;
      });
      inTransaction = true;
    },
    async end(how) {
      inTransaction = false;
      if (how === "COMMIT" || isUsable) await send(how);
    },
    async close() {
      if (!isUsable) return;
      isUsable = false;
      // The server closes its end after it has dropped the session's locks.
      const deadline = setTimeout(disconnect, 1000);
      await client.end();
      clearTimeout(deadline);
    },
  };
}
