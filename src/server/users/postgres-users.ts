import { sessionsAt } from "../../common/postgres/connections.ts";
import type { User, Users } from "./store.ts";
import type { UrlVariable } from "../../common/postgres/settings.ts";

const connections = 2;
const select = 'SELECT userid, hash, added_at AS "addedAt" FROM hllx_users';
// Only a row that was there before has an xmax.
const add = `INSERT INTO hllx_users VALUES ($1, $2, $3)
  ON CONFLICT (userid) DO UPDATE SET hash = $2, added_at = $3 RETURNING xmax <> 0 AS replaced`;

export function openPostgresUsers(variable: UrlVariable): Users {
  const sessions = sessionsAt(variable, connections);
  const query = <Row>(text: string, ...values: string[]): Promise<Row[]> =>
    sessions.use((session) => session.query<Row>(text, values));

  return {
    async add(userid, hash) {
      const [row] = await query<{ replaced: boolean }>(add, userid, hash, new Date().toISOString());
      return { replaced: row?.replaced === true };
    },
    // The server takes a NUL for an error, and this is a name that anyone may send.
    find: async (userid) =>
      userid.includes("\0") ? undefined : (await query<User>(`${select} WHERE userid = $1`, userid))[0],
    revoke: async (userid) => (await query("DELETE FROM hllx_users WHERE userid = $1 RETURNING 1", userid)).length > 0,
    list: () => query<User>(`${select} ORDER BY userid`),
    close: () => sessions.close(),
  };
}
