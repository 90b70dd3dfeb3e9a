import { execFile } from "node:child_process";
import { chmodSync, chownSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { logIn } from "../../../src/common/postgres/login.ts";
import { ProjectVariable } from "../../../src/common/postgres/settings.ts";
import { loadConfig } from "../../../src/config/load.ts";
import { hasPostgres, ownCluster, postgresBin, queryAt } from "../../support/postgres.ts";
import { folder } from "../../support/project.ts";

const run = promisify(execFile);
const isEncrypted =
  "SELECT CASE WHEN ssl THEN 'TLS' ELSE 'plain' END AS way FROM pg_stat_ssl WHERE pid = pg_backend_pid()";

const byPsql = (url) =>
  run(join(postgresBin, "psql"), ["-XAtwc", isEncrypted, url]).then(
    ({ stdout }) => stdout.trim(),
    () => "refused",
  );

async function byHllx(url, version) {
  const client = await logIn(new ProjectVariable("URL", () => url, version)).catch(() => undefined);
  if (!client) return "refused";
  const { rows } = await client.query(isEncrypted);
  await client.end();
  return rows[0].way;
}

test.each([1, 2])("a URL is read by the rules of its project's version, %i", (version) => {
  const { sql, vpool } = loadConfig(
    folder({ "hllx.yaml": `version: ${version}\nvpool: { postgres: A }\nsql: { db: { postgres: B } }` }),
  );
  expect([vpool, sql.db].map(({ postgres }) => postgres.env.configVersion)).toEqual([version, version]);
});

test.runIf(hasPostgres)("sslmode means what it means to psql in version 2, and version 1 drops no check", async () => {
  const home = folder();
  vi.stubEnv("HOME", home);
  onTestFinished(() => vi.unstubAllEnvs());
  const { url } = await ownCluster();
  async function compare(queries) {
    const ways = async (by) =>
      Object.fromEntries(await Promise.all(queries.map(async (query) => [query, await by(`${url}?${query}`)])));
    const expected = await ways(byPsql);
    expect(await ways((each) => byHllx(each, 2))).toEqual(expected);
    return Object.values(expected);
  }
  expect(await compare(["", "sslmode=prefer", "sslmode=require"])).toEqual(["plain", "plain", "refused"]);
  expect(await byHllx(`${url}?sslmode=prefer`, 1)).toBe("refused");

  const [{ data_directory: data }] = await queryAt(url, "SHOW data_directory");
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db.test".split(" ");
  for (const name of ["server", "other"])
    await run("openssl", [...request, "-keyout", `${name}.key`, "-out", `${name}.crt`], { cwd: data });
  chownSync(join(data, "server.key"), statSync(data).uid, statSync(data).gid);
  chmodSync(join(data, "server.key"), 0o600);
  await queryAt(url, "ALTER SYSTEM SET ssl = on");
  await queryAt(url, "SELECT pg_reload_conf()");
  await expect.poll(() => byPsql(url)).toBe("TLS");

  // The certificate is for another name than 127.0.0.1.
  const roots = ["", `&sslrootcert=${data}/server.crt`, `&sslrootcert=${data}/other.crt`];
  const modes = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
  const ways = await compare([
    "",
    "sslmode=typo",
    ...modes.flatMap((mode) => roots.map((root) => `sslmode=${mode}${root}`)),
  ]);
  expect(new Set(ways)).toEqual(new Set(["TLS", "plain", "refused"]));

  const released = {
    "": "TLS",
    "sslmode=no-verify": "TLS",
    "sslmode=require": "refused",
    [`sslmode=verify-ca${roots[1]}`]: "refused",
  };
  for (const [query, way] of Object.entries(released)) expect(await byHllx(`${url}?${query}`, 1), query).toBe(way);

  writeFileSync(join(data, "pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n");
  await queryAt(`${url}?sslmode=no-verify`, "SELECT pg_reload_conf()");
  await expect.poll(() => byPsql(`${url}?sslmode=disable`)).toBe("refused");
  expect(await compare(["sslmode=allow"])).toEqual(["TLS"]);
});
