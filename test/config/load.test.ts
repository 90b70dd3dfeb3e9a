import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { definedPoints, definitionsAt, loadConfig } from "../../src/config/load.ts";
import { readOrigin, readUserid } from "../../src/host/identity.ts";
import { folder, root } from "../support/project.ts";

const load = (text) => loadConfig(folder({ "hllx.yaml": text }));
const definition = (body) => `exits:\n  PCRE0101:\n    ${body.replaceAll("\n", "\n    ")}\n`;

test("an empty file gives the defaults", () => {
  expect(load("")).toMatchObject({
    subsys: "A",
    db2Subsys: "",
    codePage: "1047",
    timeZone: "UTC",
    definitions: [],
    limits: { cpuMs: 1000, wallMs: 10_000, memoryMb: 64 },
    addressSpace: { maxRunning: 128, maxWaiting: 10_000 },
  });
});

test("the example in the manual loads without a warning", () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync(join(root, "docs/reference/configuration.md"), "utf8"));
  const config = load(example);
  expect(config.warnings).toEqual([]);
  expect(definitionsAt(config, "PCRE00XM")[0].debug.users).toEqual(["WSER58", "QA*"]);
});

test("an exit's limits lie over the project's, which lie over the defaults", () => {
  const config = load(`limits: { cpuMs: 5, wallMs: 20_000 }\n${definition("module: a.ts\nlimits: { cpuMs: 7 }")}`);
  expect(definitionsAt(config, "PCRE0101")[0].limits).toEqual({ cpuMs: 7, wallMs: 20_000, memoryMb: 64 });
});

test("names in any case, Windows paths, NO and a lone user are read as they were meant", () => {
  const config = load(
    "EXITS:\n  pcre0101:\n    Module: exits\\a.ts\n    active: NO\n    debug: { module: b.ts, users: wser5* }",
  );
  expect(definitionsAt(config, "PCRE0101")[0]).toMatchObject({
    main: { path: join(config.dir, "exits/a.ts"), active: false, where: "hllx.yaml:3" },
    debug: { path: join(config.dir, "b.ts"), active: true, users: ["WSER5*"] },
  });
});

test.each(["37", "037", "IBM-037", "cp037"])("code page %s is 037", (name) => {
  expect(load(`codePage: ${name}`).codePage).toBe("037");
});

test("a well-formed point that is not listed is defined, with a warning", () => {
  const config = load("exits:\n  PCRE01ZZ: a.ts");
  expect(definedPoints(config)).toEqual(["PCRE01ZZ"]);
  expect(config.warnings).toEqual([expect.stringContaining("hllx.yaml:2: PCRE01ZZ is not a listed exit point")]);
});

test.each([
  ["exits:\n  PCRE0O07: a.ts", "2: PCRE0O07 is not an exit point. Did you mean PCRE0007?"],
  ["subsys: A\nexit: {}", "2: exit is not a name that is known here. Did you mean exits?"],
  ["exits:\nPCRE0101: a.ts", '2: PCRE0101 should be indented under "exits:".'],
  ["exits:\n  PCRE0101: a.ts\n  pcre0101: b.ts", "3: PCRE0101 is defined twice."],
  ["exits:\n  PCRE0101:", "2: PCRE0101 needs a module"],
  ["exits:\n  __proto__: a.ts", "2: __proto__ cannot be used as a name."],
  [definition("modul: a.ts"), "3: modul is not a name that is known here. Did you mean module?"],
  [definition('module: "exits\\new.ts"'), "3: this path holds a control character."],
  [definition("module: a.ts\nactive: ture"), '4: active should be true or false, not "ture".'],
  [definition("debug: { module: a.ts }"), "3: users is missing"],
  [definition("debug: { module: '', users: A }"), "3: module is empty"],
  [definition("debug:\n  module: a.ts\n  users: AB,CD"), "5: users should be a list of user ids or masks"],
  ["limits:\n  cpuMs: 1s", '2: cpuMs should be a whole number from 1 to 600,000, not "1s".'],
  ["limits: { cpuMs: 5, cpums: 6 }", "1: cpuMs is given twice."],
  ["layouts:\n  PCRR: {}", "2: PCRR is not a name that is known here. Did you mean PCRE?"],
  ["codePage: 1048", "1: codePage should be one of 037, 273, 277, 278, 280, 284, 285, 297, 500, 1047, 1140, 1141"],
  ["timeZone: Europe/Berln", "1: timeZone should be a name such as Europe/Berlin"],
  ["version: 3", "1: this hllx reads hllx.yaml up to version 2"],
  ["- a", "1: the file should be a map"],
])("the mistake in %j is named with its line", (text, message) => {
  expect(() => load(text)).toThrow(
    expect.objectContaining({ code: "BAD_CONFIG", message: expect.stringContaining(`hllx.yaml:${message}`) }),
  );
});

test("several mistakes are reported together", () => {
  expect(() => load("subsys: AB\nlimits:\n  wallMs: 0")).toThrow(/^hllx.yaml:1: subsys .*\nhllx.yaml:3: wallMs /);
});

test("a folder without hllx.yaml gets advice", () => {
  expect(() => loadConfig(folder())).toThrow("name one with --dir");
  expect(() => loadConfig(folder({ "hllx.yml": "" }))).toThrow("Rename hllx.yml.");
});

test("a user id and an origin are folded to capitals, and have defaults", () => {
  expect([readUserid(" wser58 "), readOrigin("xml"), readOrigin()]).toEqual(["WSER58", "XML", "SPF"]);
  expect(readUserid(undefined)).toMatch(/^[A-Z0-9@#$]{1,8}$/);
});

test.each(["", "NINECHARS", "A B", "A/B", 58, null])("%j is neither a user id nor an origin", (value) => {
  expect(() => readUserid(value)).toThrow("is not a user id");
  expect(() => readOrigin(value)).toThrow("The origins are SPF, ZDD, ECL, XML.");
});
