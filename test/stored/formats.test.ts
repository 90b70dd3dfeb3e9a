import { cpSync, globSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { describe, expect, onTestFinished, test } from "vitest";
import { openStateDatabase } from "../../src/trace/database.ts";
import { latestVersion } from "../../src/config/schema.ts";
import { loadConfig } from "../../src/config/load.ts";
import { openHost } from "../../src/host/host.ts";
import { authenticate } from "../../src/server/authenticate.ts";
import { readCall } from "../../src/trace/read.ts";
import { openUsers } from "../../src/server/users/index.ts";
import { readPool } from "../../src/services/vpool/direct-access.ts";
import { everything } from "../../src/services/vpool/store.ts";
import { importPool } from "../../src/services/vpool/transfer/index.ts";
import { openCatalog } from "../../src/services/datasets/catalog/index.ts";
import { readSite } from "../../src/services/zmf/site.ts";
import { hasCobol } from "../support/cobol.ts";
import { hllxHere } from "../support/in-process.ts";
import { hasPostgres, queryAt } from "../support/postgres.ts";
import { folder } from "../support/project.ts";
import { basic } from "../support/server.ts";
import { newPlace } from "../support/stores.ts";
import { relayServer } from "./relay.ts";

const fixtures = join(import.meta.dirname, "fixtures");
const sets = readdirSync(fixtures).sort((a, b) => Number(a) - Number(b));
const read = (...path) => readFileSync(join(...path), "utf8");
const user = { userid: "WSER58" };
const variables = [
  { pool: "GLOBAL", name: "Greeting", length: 20, value: "Grüße [1]" },
  { pool: "WSER58", name: "LastRequest", length: 12, value: "WR1002" },
];

/** A set's project, with its state and its trace where hllx left them. */
function restore(set) {
  const dir = folder();
  for (const [from, to] of Object.entries({ project: ".", state: ".hllx", trace: "trace", exports: "." })) {
    cpSync(join(fixtures, set, from), join(dir, to), { recursive: true });
  }
  return dir;
}

async function hostAt(config) {
  const host = await openHost({ config, lazy: true });
  onTestFinished(() => host.close());
  return host;
}

function catalogOf({ zmf, ...config }) {
  const catalog = openCatalog({ ...config, site: zmf.site }, readSite(zmf.site, config));
  onTestFinished(() => catalog.close());
  return catalog;
}

async function logIn(place, set, store) {
  const users = openUsers(place);
  onTestFinished(() => users.close());
  return (await authenticate(basic("WSER58", JSON.parse(read(fixtures, set, "logins.json"))[store]), users)).userid;
}

const variablesAt = (place) => readPool(place, user, (pool) => Array.fromAsync(pool.scan(everything)));

describe.each(sets)("the files of set %s", (set) => {
  test("hllx.yaml and the site file mean what they meant", async () => {
    const config = loadConfig(restore(set));
    expect(config).toMatchObject({ subsys: "4", db2Subsys: "DB2P", timeZone: "Europe/Berlin", warnings: [] });
    expect(config.definitions.find(({ point }) => point.name === "PCRE0101")).toMatchObject({
      debug: { active: false, users: ["QA*"] },
      limits: { cpuMs: 20_000, wallMs: 60_000, memoryMb: 64 },
    });
    expect(await (await hostAt(config)).sendService("REASONS SERVICE LIST", {}, user)).toMatchObject({
      results: [{ reasonCode: "010", reasonDesc: "Production abend" }],
      warnings: [],
    });
  });

  test("the databases give their variables, users, packages and data sets", async () => {
    const config = loadConfig(restore(set));
    expect(await variablesAt(config)).toEqual(variables);
    expect(await logIn(config, set, "sqlite")).toBe("WSER58");
    const { results } = await (await hostAt(config)).sendService("PACKAGE GENERAL SEARCH", { package: "*" }, user);
    expect(results).toMatchObject([{ package: "ACTP000001", packageTitle: "Round totals", creator: "WSER58" }]);
    const catalog = catalogOf(config);
    const levels = [0, 1].map((level) => catalog.readLevel({ name: "ACTP.BASE.SRC", member: "PROGRAM" }, level));
    expect(levels).toMatchObject([{ records: ["SECOND", "SAME"] }, { records: ["FIRST", "SAME"] }]);
  });

  test("the package has the components that it had, with their content", async () => {
    const config = loadConfig(restore(set));
    const host = await hostAt(config);
    const send = (service) => host.sendService(service, { package: "ACTP000001" }, user);
    const { results } = await send("CMPONENT PKG_COMP LIST");
    if (set === "1") return expect(results).toEqual([]);
    expect(results).toContainEqual(expect.objectContaining({ component: "PROGRAM", language: "COBOL2" }));
    const promoted = catalogOf(config).read({ name: "CMN.PROMO.ACTP.SERT8.L10.SRC", member: "PROGRAM" });
    expect(promoted.records).toEqual(["SECOND", "SAME"]);
    expect((await send("PACKAGE SERVICE DEMOTE")).message).toContain("demoted from UNIT");
  });

  test("the trace replays as recorded, in TypeScript and REXX, and is still on", async () => {
    const dir = restore(set);
    const { status, stdout } = await hllxHere(["trace", "replay", "TRC00001", "--json"], { cwd: dir });
    expect(JSON.parse(stdout)).toMatchObject([
      { same: true, result: { data: { packageDesc: [{ text: "Accounts Payable, for Finance" }] } } },
      { same: true, module: "exits/offer.rexx", result: { data: { workChangeRequest: "WR1002" } } },
      { same: true, result: { outcome: "refused", shortMsg: "Work request needed" } },
      { same: true, result: { outcome: "failed", failure: { message: expect.stringContaining("No such request") } } },
    ]);
    expect(status).toBe(0);
    const host = await hostAt(loadConfig(dir));
    expect((await host.command("HT"))[0]).toContain("ON, EXIT=PCRE*, USER=WSER5*");
    const { trace } = await host.call("PCRE0001", {}, user);
    expect(trace).toMatch(/^TRC00001:5$|^TRC00002:1$/);
  });

  test.each(["pool.jsonl", "pool.ksds"])("the export %s imports whole", async (name) => {
    const place = await newPlace("SQLite");
    await importPool(place, user, join(fixtures, set, "exports", name), { codePage: "1047" });
    expect(await variablesAt(place)).toEqual(variables);
  });

  test.runIf(hasPostgres)("the PostgreSQL database gives its variables, users and trace setting", async () => {
    const place = await newPlace();
    await queryAt(place.url, read(fixtures, set, "postgres.sql"));
    expect(await variablesAt(place)).toEqual(variables);
    expect(await logIn(place, set, "postgres")).toBe("WSER58");
    const host = await hostAt({ ...loadConfig(restore(set)), vpool: place.vpool });
    expect((await host.command("HT"))[0]).toContain("ON, EXIT=PCRE0*, USER=WSER58");
  });
});

describe.each(sets.slice(2))("what set %s has beyond the first two", (set) => {
  async function replay(number) {
    const dir = restore(set);
    const [record] = globSync(join(fixtures, set, "second-trace/*.jsonl"));
    const { stdout } = await hllxHere(["trace", "replay", `${record}:${number}`, "--json"], { cwd: dir });
    return { call: await readCall(`${record}:${number}`), replayed: JSON.parse(stdout) };
  }

  test("a call replays with its environment's settings, and its user fields", async () => {
    const { call, replayed } = await replay(1);
    expect(call).toMatchObject({ position: 1, environment: "prod", settings: { prefix: "CC", approver: "Zoë" } });
    expect(call.settings.apiToken).not.toContain("made-up-token");
    expect(call.input).toMatchObject({ userVarLen801: "CC4711", userVarLen401: "OLD" });
    expect(call.result.data).not.toHaveProperty("userVarLen401");
    expect(replayed).toMatchObject([{ same: true, result: { data: { userVarLen1601: "Zoë" } } }]);
  });

  test("an observed exit replays with its own verdict", async () => {
    const { call, replayed } = await replay(2);
    expect(call).toMatchObject({ position: 2, observed: true });
    expect(replayed).toMatchObject([{ same: true, result: { outcome: "refused", shortMsg: "CC4711 is closed" } }]);
  });

  test.runIf(hasCobol)("a COBOL exit replays", async () => {
    expect((await replay(3)).replayed).toMatchObject([{ same: true, result: { shortMsg: "Frozen: ACTP000001" } }]);
  });

  test("the requests of an installed relay get the answers that they got", async () => {
    const server = await relayServer(restore(set));
    onTestFinished(server.close);
    const exchanges = JSON.parse(read(fixtures, set, "relay.json"));
    expect(exchanges).toHaveLength(2);
    for (const { request, answer } of exchanges) expect(await server.send(request)).toEqual(answer);
  });
});

describe("a format from a later hllx", () => {
  const set = sets.at(-1);
  const search = async (config) => (await hostAt(config)).sendService("PACKAGE GENERAL SEARCH", { package: "*" }, user);
  const openers = {
    "catalog.db": async (config) => catalogOf(config).readLevel({ name: "ACTP.BASE.SRC", member: "PROGRAM" }, 0),
    "packages.db": search,
    "state.db": async ({ stateDir }) => openStateDatabase(stateDir),
    "users.db": (config) => logIn(config, set, "sqlite"),
    "vpool.db": variablesAt,
  };

  // One above the newest set's, so this also fails when a migration comes without a set of its own.
  test.each(readdirSync(join(fixtures, set, "state")))("is refused in %s, which stays as it was", async (name) => {
    const config = loadConfig(restore(set));
    const path = join(config.stateDir, name);
    const database = new DatabaseSync(path);
    const version = Number(database.prepare("PRAGMA user_version").get().user_version);
    database.exec(`PRAGMA user_version = ${version + 1}`);
    database.close();
    const before = readFileSync(path);
    await expect(openers[name](config)).rejects.toThrow(
      `${name}: format ${version + 1} is from a newer hllx; this one reads up to ${version}. Upgrade hllx.`,
    );
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test.each([
    ["hllx.yaml", async (dir) => loadConfig(dir)],
    ["site.yaml", (dir) => search(loadConfig(dir))],
    ["trace/TRC00001.jsonl", (dir) => readCall(join(dir, "trace/TRC00001.jsonl:1"))],
    ["pool.jsonl", (dir) => importPool(loadConfig(dir), user, join(dir, "pool.jsonl"), { codePage: "1047" })],
  ])("is refused in %s for its version, and not for what is new in it", async (name, open) => {
    const dir = restore(set);
    const later = read(dir, name)
      .replace(
        /^version: (\d+)/,
        (_, version) => `version: ${(name === "hllx.yaml" ? latestVersion : Number(version)) + 1}\nnovelty: 1`,
      )
      .replace(/"version":(\d+)/, (_, version) => `"version":${Number(version) + 1},"novelty":1`);
    writeFileSync(join(dir, name), later);
    const { message } = await open(dir).catch((error) => error);
    expect(message).toMatch(new RegExp(`${name}:.*Upgrade hllx`));
    expect(message).not.toContain("novelty");
  });

  test.runIf(hasPostgres)("is refused in PostgreSQL", async () => {
    const place = await newPlace();
    await queryAt(place.url, `${read(fixtures, set, "postgres.sql")} UPDATE hllx_format SET version = version + 1`);
    await expect(variablesAt(place)).rejects.toThrow(/is from a newer hllx.*Upgrade hllx/);
  });
});
