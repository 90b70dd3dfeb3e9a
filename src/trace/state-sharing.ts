// The trace setting of several hosts. Each copies it into its own state.db once a second, so a call asks no server.
import { whenUnlocked } from "../common/database.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import { sessionsAt } from "../common/postgres/connections.ts";
import type { LocalTracer, Tracer } from "./index.ts";
import type { UrlVariable } from "../common/postgres/settings.ts";

const pollMs = 1000;
const columns = 'id, exit_mask AS "exitMask", user_mask AS "userMask"';
const select = `SELECT ${columns} FROM hllx_trace_setting`;
const update = `UPDATE hllx_trace_setting SET id = gen_random_uuid(), exit_mask = $1, user_mask = $2 RETURNING ${columns}`;

interface Row {
  id: string;
  exitMask: string | null;
  userMask: string | null;
}

/** Never rejects: while the database is away, the setting that was last seen holds. */
export async function shareSetting(local: LocalTracer, variable: UrlVariable, log: Log): Promise<Tracer> {
  // One connection, so that an older answer cannot land after a newer one.
  const sessions = sessionsAt(variable, 1);
  let polling: Promise<void> | undefined;
  let loggedCause = "";

  const adopt = (text: string, values?: unknown[]): Promise<void> =>
    sessions.use(async (session) => {
      for (const { id, exitMask, userMask } of await session.query<Row>(text, values)) {
        const setting = exitMask === null || userMask === null ? undefined : { exitMask, userMask };
        await whenUnlocked(() => local.adopt(id, setting));
      }
      loggedCause = "";
    });

  function noteFailure(error: unknown): void {
    const cause = messageOf(error);
    if (cause !== loggedCause) log.warn({ cause }, "HLXT006W The shared trace setting cannot be read; the last holds");
    loggedCause = cause;
  }

  const poll = (): Promise<void> =>
    (polling ??= adopt(select)
      .catch(noteFailure)
      .finally(() => (polling = undefined)));

  await poll();
  const timer = setInterval(() => void poll(), pollMs).unref();
  return {
    ...local,
    set: (setting) =>
      adopt(update, [setting?.exitMask, setting?.userMask]).catch((error: unknown) => {
        throw new HllxError("BAD_STATE", `HLXTRACE failed. ${messageOf(error)}`);
      }),
    async close() {
      clearInterval(timer);
      await polling;
      await sessions.close();
      local.close();
    },
  };
}
