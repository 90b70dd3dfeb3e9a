import type pg from "pg";
import { ServiceError } from "../service.ts";
import { nameOf, type UrlVariable } from "../../common/postgres/settings.ts";

/** The rights by which a statement could reach past its database, in the role itself or in any that it can become. */
const excessRights = `
  WITH mine AS (SELECT * FROM pg_catalog.pg_roles WHERE pg_catalog.pg_has_role(session_user, oid, 'MEMBER'))
  SELECT 1 AS rank, 'SUPERUSER' AS name FROM mine WHERE rolsuper
  UNION SELECT 2, 'CREATEROLE' FROM mine WHERE rolcreaterole
  UNION SELECT 2, 'REPLICATION' FROM mine WHERE rolreplication
  UNION SELECT 2, rolname::text FROM mine
    WHERE rolname IN ('pg_read_server_files', 'pg_write_server_files', 'pg_execute_server_program')
  UNION SELECT 3, 'EXECUTE on ' || proname FROM pg_catalog.pg_proc p, mine
    WHERE proname ~ '^(pg_read_(binary_)?file|pg_stat_file|pg_ls_dir|pg_file_(write|rename|unlink)|lo_(im|ex)port|dblink(_exec|_connect|_connect_u|_open)?)$'
      AND pg_catalog.has_function_privilege(mine.oid, p.oid, 'EXECUTE')
  ORDER BY 1, 2 LIMIT 1`;

/** Checking a statement's text cannot restrict a superuser, so the role itself must lack these rights. */
export async function requirePlainRole(client: pg.Client, variable: UrlVariable): Promise<void> {
  const [right] = (await client.query<{ name: string }>(excessRights)).rows;
  if (!right) return;
  throw new ServiceError(
    `the role in ${nameOf(variable)} has ${right.name}, which lets a statement reach outside the database. ` +
      "Use a role with rights on tables only; docs/reference/services.md shows how.",
    12,
  );
}
