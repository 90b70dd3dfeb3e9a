import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { outerContext } from "../../../src/services/service.ts";
import { openSql } from "../../../src/services/sql/index.ts";
import { openPostgresStore, openPostgresView } from "../../../src/services/vpool/postgres-store.ts";
import { freshDatabase, hasPostgres, queryAt } from "../../support/postgres.ts";
import { folder } from "../../support/project.ts";

const pgbouncer = "/usr/sbin/pgbouncer";

/** The URL of a new database, through PgBouncer in transaction mode. */
async function pooledUrl() {
  const { name, password, url, drop } = await freshDatabase();
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const dir = folder({
    users: `"${name}" "${password}"\n`,
    ini: `[databases]\n* = host=127.0.0.1 port=${new URL(url).port}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}
unix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\n`,
  });
  chmodSync(dir, 0o755);
  const asUser = process.getuid() === 0 ? ["-u", "postgres"] : [];
  const child = spawn(pgbouncer, [...asUser, join(dir, "ini")], { cwd: dir, stdio: "ignore" });
  const ended = once(child, "exit");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
    await drop();
  });
  const pooled = Object.assign(new URL(url), { port }).href;
  await vi.waitFor(() => queryAt(pooled, "SELECT 1"), { timeout: 10_000 });
  return pooled;
}

test.runIf(hasPostgres && existsSync(pgbouncer))(
  "behind PgBouncer, no setting or lock outlasts its owner",
  async () => {
    const url = await pooledUrl();
    vi.stubEnv("HLLX_TEST_POOLED_URL", url);
    onTestFinished(() => vi.unstubAllEnvs());
    const [host, utility] = [
      await openPostgresStore("HLLX_TEST_POOLED_URL"),
      await openPostgresStore("HLLX_TEST_POOLED_URL"),
    ];
    const view = await openPostgresView("HLLX_TEST_POOLED_URL");
    const key = { pool: "G", name: "N" };
    await expect(view.define(key, 4)).rejects.toThrow("read-only");
    await view.close();
    expect(await host.define(key, 4)).toEqual({ added: true, length: 4 });
    expect(await queryAt(url, "SHOW statement_timeout")).toEqual([{ statement_timeout: "0" }]);

    expect(await host.lock("host")).toBeUndefined();
    expect(await utility.lock("utility")).toBe("host");
    await host.close();
    await expect.poll(() => utility.lock("utility")).toBeUndefined();
    await utility.close();

    const sql = openSql({ dir: ".", sql: { db: { postgres: { env: "HLLX_TEST_POOLED_URL" }, connections: 2 } } });
    const context = outerContext({ userid: "A", origin: "XML", allow: { sql: { read: [], write: ["db"] } } });
    await sql.operations["sql.begin"].run(["db"], context);
    await sql.operations["sql.execute"].run(["db", "SELECT pg_advisory_lock(7)", []], context);
    await sql.operations["sql.commit"].run(["db"], context);
    const locks = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND objid = 7";
    expect(await queryAt(url, locks)).toEqual([]);
    await sql.close();
  },
);
