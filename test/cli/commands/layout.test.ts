import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { areaNames, builtInLayouts } from "../../../src/areas/layouts.ts";
import { ebcdic } from "../../../src/common/code-pages.ts";
import { loadConfig } from "../../../src/config/load.ts";
import { hllxHere } from "../../support/in-process.ts";
import { exit, folder, hostOn, writeFiles } from "../../support/project.ts";

const cards = (text) => text.trim().replace(/^ */gm, "       ") + "\n";

const site = cards(`
  01 PCRT.
  03 PCRTORGN PIC X(3).
  03 PCRTOKAY PIC X(3).
  03 PCRTTITL PIC X(72).
  03 FILLER PIC X(3).
  03 PCRT-COST-CENTER PIC 9(6) COMP-3.
  88 NO-COST VALUE 0.
  03 PCRTRATE PIC S9(3)V99 COMP-3.
  03 PCRTRAW REDEFINES PCRTRATE PIC X(3).
  03 PCRTFLAG PIC X OCCURS 2.
  03 PCRTHALF PIC 9(4) COMP.
  03 PCRT-NEXT PIC X.
  03 PCRTWORK POINTER.
  03 PCRTVB1P POINTER.
  03 PCRTVB2P POINTER.
  01 PCRTVB1.
  03 PCRTPDSC PIC X(80).
  03 PTR-NEXT-PCRTVB1 POINTER.
  01 PCRTVB2.
  03 PCRTSITE PIC X(8).
  03 PCRTREGN PIC X(4).
  03 PTR-NEXT-PCRTVB2 POINTER.`);

function project(config = "", copybook = site) {
  const cwd = folder({ "hllx.yaml": config, "site.cpy": copybook });
  return {
    cwd,
    run: (area, ...args) => hllxHere(["layout", "import", area, "site.cpy", ...args], { cwd }),
    text: () => readFileSync(join(cwd, "hllx.yaml"), "utf8"),
    layouts: () => loadConfig(cwd).layouts,
  };
}

test("import takes the site's lengths, adds its fields and chains, and reports the rest", async () => {
  const { run, layouts } = project();
  const { status, stdout } = await run("pcre");
  expect(status).toBe(4);
  expect(stdout).toMatch(/PCRTTITL +titl +72 characters +Is it packageTitle\?/);
  expect(stdout).toContain("site.cpy:13: PCRTWORK: it is a pointer");
  expect(stdout).toContain("--match THEIRS=OURS");
  const { fields, chains } = layouts().PCRE;
  const added = Object.entries(fields).filter(([name]) => !(name in builtInLayouts.PCRE.fields));
  expect(added.map(([name, { le, length, format }]) => [name, le, length, format])).toEqual([
    ["okay", "PCRTOKAY", 3, undefined],
    ["titl", "PCRTTITL", 72, undefined],
    ["costCenter", "PCRT_COST_CENTER", 6, "number"],
    ["rate", "PCRTRATE", "-999.99".length, undefined],
    ["flag1", "PCRTFLAG_1", 1, undefined],
    ["flag2", "PCRTFLAG_2", 1, undefined],
    ["half", "PCRTHALF", "65535".length, "number"],
    ["next2", "PCRT_NEXT", 1, undefined],
  ]);
  expect(chains.packageDesc.fields.text.length).toBe(80);
  expect(chains.packageImplInst).toEqual(builtInLayouts.PCRE.chains.packageImplInst);
  expect(chains.vb2).toMatchObject({ le: "PCRTVB2", fields: { site: { length: 8 }, regn: { length: 4 } } });
});

const matches = [
  "--match",
  "PCRTSITE=siteInfo.siteName",
  "PCRTVB2=siteInfo",
  "pcrttitl=PackageTitle",
  "PCRTOKAY=proceed",
];

test.each([
  ["nothing", ""],
  ["only comments", "# one\n# two"],
  ["an empty section", "# one\nlayouts: # two\nsubsys: B # three\n"],
  ["an empty map", "layouts: {} # one\n"],
  [
    "block maps",
    "layouts:\n    pcre: # one\n        fields:\n            # two\n            packageTitle: 9 # three\n# four\n",
  ],
  ["flow maps", "layouts: { PCRE: { fields: { packageTitle: { length: 9 } } } } # one\n"],
  ["Windows line ends", "\ufeff# one\r\nsubsys: B # two\r\n"],
  ["JSON", '{\n  "subsys": "B"\n}\n'],
])("--match replaces what an earlier import added, in a file with %s", async (_name, config) => {
  const [later, atOnce] = [project(config), project()];
  await later.run("PCRE");
  await later.run("PCRE", ...matches);
  await atOnce.run("PCRE", ...matches);
  const layout = later.layouts().PCRE;
  expect(layout).toEqual(atOnce.layouts().PCRE);
  expect(layout).toMatchObject({
    header: { proceed: "PCRTOKAY" },
    fields: { packageTitle: { length: 72, le: "PCRTTITL" } },
    chains: { siteInfo: { le: "PCRTVB2", fields: { siteName: { le: "PCRTSITE" }, regn: { length: 4 } } } },
  });
  const text = later.text();
  expect(text.match(/# \w+\r?/g)).toEqual(config.match(/# \w+\r?/g));
  expect((await later.run("PCRE")).stdout).toContain("hllx.yaml was not changed.");
  expect(later.text()).toBe(text);
});

test("a binary transfer with sequence numbers gives what the plain text gives", async () => {
  const lines = site.trimEnd().split("\n");
  const records = lines.map((line, index) => `${String(index).padStart(6, "0")}${line.slice(6).padEnd(66)}CMNCXPCR`);
  const [plain, binary] = [project(), project("", Buffer.from(ebcdic("1047").encode(records.join(""))))];
  expect(await binary.run("PCRE")).toEqual(await plain.run("PCRE"));
  expect(binary.text()).toBe(plain.text());
});

test("importing our own copybook changes nothing, in any area, also after a site's import", async () => {
  const { cwd, run, text } = project("# mine\n");
  async function roundTrip(area) {
    const before = text();
    writeFiles(cwd, { "ours.cpy": (await hllxHere(["layout", "copybook", area], { cwd })).stdout });
    const { status, stdout } = await hllxHere(["layout", "import", area, "ours.cpy", "--json"], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ area, changed: false, added: [], leftOut: [], missing: [] });
    expect([status, text()]).toEqual([0, before]);
  }
  for (const area of areaNames) await roundTrip(area);
  await run("PCRE");
  await roundTrip("PCRE");
  await run("PCRE", ...matches);
  await roundTrip("PCRE");
});

test("a new length leaves a user field, and a chain added since the first release, otherwise as they were", async () => {
  const { cwd, run, layouts } = project();
  const ours = (await hllxHere(["layout", "copybook", "AUDT"], { cwd })).stdout;
  const changed = ours.replace(/(-FINDING +PIC X)\(16\)/, "$1(20)").replace(/AUDT-USER-VAR-LEN101 /, "AUDTU101 ");
  writeFiles(cwd, { "site.cpy": changed });
  await run("AUDT", "--match", "AUDTU101=userVarLen101");
  const { fields, chains } = layouts().AUDT;
  expect(fields.userVarLen101).toMatchObject({ length: 1, le: "AUDTU101", readOnly: true });
  expect(chains.findings).toMatchObject({ readOnly: true, fields: { finding: { length: 20 }, text: { length: 255 } } });
});

test("the only field of a block is the line of a chain of lines", async () => {
  const { run, layouts } = project("", site.replace(/.*PCRTREGN.*\n/, ""));
  await run("PCRE", "--match", "PCRTVB2=packageImplInst");
  expect(layouts().PCRE.chains.packageImplInst.fields).toEqual({
    text: expect.objectContaining({ le: "PCRTSITE", length: 8 }),
  });
});

test.each([
  ["PCRX", [], "PCRX is not an area. Did you mean PCRE?"],
  ["FREZ", [], "site.cpy:1: PCRT is the record of PCRE, not of FREZ."],
  ["PCRE", ["--match", "PCRTTITL"], "write the copybook's name and then hllx's"],
  ["PCRE", ["--match", "PCRTTITL=packageTitel"], "Did you mean packageTitle?"],
  ["PCRE", ["--match", "PCRTSITE=siteName"], "Did you mean siteInfo.siteName?"],
  ["PCRE", ["--match", "PCRTSITE=siteInfo.siteName"], "with --match RECORD=siteInfo"],
  ["PCRE", ["--match", "PCRTNONE=packageTitle"], "site.cpy has no field PCRTNONE in PCRT."],
  ["PCRE", ["--match", "PCRTTITL=siteInfo"], "site.cpy has no record PCRTTITL"],
  ["PCRE", ["--match", "PCRTVB1=siteInfo"], "packageDesc is always PCRTVB1."],
  [
    "PCRE",
    [],
    "PUPD shares part of PCRE's layout",
    "layouts:\n  PCRE: &both\n    fields: { team: 6 }\n  PUPD: *both\n",
  ],
])("%s %j is refused, and nothing is written", async (area, args, message, config = "# mine\n") => {
  const { run, text } = project(config);
  await expect(run(area, ...args)).rejects.toThrow(message);
  expect(text()).toBe(config);
});

test("--dry-run writes nothing", async () => {
  const { run, text } = project();
  expect((await run("PCRE", "--dry-run")).stdout).toContain("hllx.yaml would change");
  expect(text()).toBe("");
});

test("TypeScript and REXX exits see the imported fields, with the site's lengths", async () => {
  const { run, text } = project("exits:\n  PCRE0101: [a.ts, b.rexx]\n");
  await run("PCRE", ...matches);
  const { host } = await hostOn({
    "hllx.yaml": text(),
    "a.ts": exit(`data.packageDesc.append(data.PCRT_COST_CENTER.padEnd(80, "x"));`),
    "b.rexx": `/* REXX */ PCRTTITL = costCenter; dataChanged = "YES"`,
  });
  const { data } = await host.call("PCRE0101", { costCenter: 42 }, { userid: "ANN", origin: "SPF" });
  expect(data).toMatchObject({ packageTitle: "42", packageDesc: [{ text: "42".padEnd(80, "x") }] });
  await expect(host.call("PCRE0101", { PCRTTITL: "x".repeat(73) }, { userid: "ANN" })).rejects.toThrow("limit is 72");
});
