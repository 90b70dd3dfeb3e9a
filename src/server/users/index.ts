import type { PostgresSettings } from "../../common/postgres/settings.ts";
import { openPostgresUsers } from "./postgres-users.ts";
import { openSqliteUsers } from "./sqlite-users.ts";
import type { Users } from "./store.ts";

export type { Users };

/** Takes a project's configuration. Never throws: the database is opened when it is first needed. */
export function openUsers({ stateDir, vpool }: { stateDir: string; vpool?: { postgres?: PostgresSettings } }): Users {
  return vpool?.postgres ? openPostgresUsers(vpool.postgres.env) : openSqliteUsers(stateDir);
}
