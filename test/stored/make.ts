// Makes the stored files of one set of fixtures, by running the command on the set's project. README.md says when.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { recordRelay } from "./relay.ts";

const set = join(import.meta.dirname, "fixtures", process.argv[2] ?? "");
const { HLLX_TEST_POSTGRES: url, HLLX_TEST_POSTGRES_BIN: postgresBin } = process.env;
if (!url || !existsSync(join(set, "project")) || existsSync(join(set, "state"))) {
  console.error("Usage: .ci/postgres node test/stored/make.ts SET, where fixtures/SET holds only a project.");
  process.exit(2);
}

const dir = mkdtempSync(join(tmpdir(), "hllx-stored-"));
process.on("exit", () => rmSync(dir, { recursive: true, force: true }));
cpSync(join(set, "project"), dir, { recursive: true });

function hllx(args, { input = "", status = 0 } = {}) {
  const command = join(import.meta.dirname, "../../bin/hllx.js");
  const ended = spawnSync(process.execPath, [command, ...args], { cwd: dir, input, encoding: "utf8" });
  if (ended.status !== status) throw new Error(`hllx ${args.join(" ")}: ${ended.stdout}${ended.stderr}`);
  return ended.stdout;
}
const asUser = (line, options = {}) => hllx([...line.split(" "), "--user", "WSER58"], options);

const newPackage = `{ applName: ACTP, packageTitle: Round totals, requestorName: Finance, requestorPhone: 555-0100,
  workChangeRequest: WR1001, packageDesc: [To the cent], packageImplInst: [After the batch],
  siteInfo: [{ installDate: next, fromInstallTime: "01:00", toInstallTime: "05:00",
    contactName: Operations, contactPhone: 555-0199 }] }`;
asUser("package create -", { input: newPackage });
for (const input of ["FIRST\nSAME\n", "SECOND\nSAME\n"]) {
  asUser("dataset baseline ACTP.BASE.SRC(PROGRAM) - --appl ACTP --type SRC", { input });
}
asUser("component checkout ACTP000001 PROGRAM.SRC");
asUser("component build ACTP000001 PROGRAM.SRC --set language=COBOL2 --set buildProc=CMNCOB2");
asUser("package promote ACTP000001");

hllx(["command", "HT,ON,EXIT=PCRE*,USER=WSER5*"]);
asUser("call PCRE0101 --set applName=ACTP --set workChangeRequest=WR1002");
asUser("call PCRE0001");
asUser("call PCRE0101", { status: 4 });
asUser("call PCRE0101 --set workChangeRequest=FAIL", { status: 8 });

const secrets = { sqlite: hllx(["user", "add", "WSER58"]).trim() };
for (const name of ["pool.jsonl", "pool.ksds"]) asUser(`vpool export ${name}`);

const keep = (pattern, folder) => {
  for (const name of globSync(pattern, { cwd: dir })) cpSync(join(dir, name), join(set, folder, basename(name)));
};
// A log that was left beside a database holds part of it.
keep(".hllx/*.{db,db-wal}", "state");
keep("trace/TRC*", "trace");
keep("pool.*", "exports");

// A trace of their own, because only a machine with GnuCOBOL can replay them all.
rmSync(join(dir, "trace"), { recursive: true });
hllx(["command", "HT,ON,EXIT=*"]);
asUser("call PUPD00XM --env prod --set userVarLen801=CC4711 --set userVarLen401=OLD");
asUser("call FREZ01XM --set packageId=ACTP000001");
keep("trace/TRC*", "second-trace");

writeFileSync(join(set, "relay.json"), `${JSON.stringify(await recordRelay(dir, secrets.sqlite), null, 2)}\n`);

const config = join(dir, "hllx.yaml");
writeFileSync(config, readFileSync(config, "utf8").replace("vpool: {", "vpool: { postgres: HLLX_TEST_POSTGRES,"));
asUser("vpool import pool.jsonl");
hllx(["command", "HT,ON,EXIT=PCRE0*,USER=WSER58"]);
secrets.postgres = hllx(["user", "add", "WSER58"]).trim();
const dump = execFileSync(join(postgresBin, "pg_dump"), ["--inserts", "--no-owner", url], { encoding: "utf8" });
// Without the session's settings and the schema's name, it loads into any schema of any PostgreSQL.
const statements = dump.replace(/^(?:--|\\|SET |SELECT pg_catalog).*\n|^\n/gm, "").replaceAll("public.", "");
writeFileSync(join(set, "postgres.sql"), statements);
writeFileSync(join(set, "logins.json"), `${JSON.stringify(secrets, null, 2)}\n`);
