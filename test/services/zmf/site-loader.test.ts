import { readdirSync, readFileSync, ReadStream, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { YamlFile } from "../../../src/common/yaml-file.ts";
import { Declarations } from "../../../src/services/datasets/catalog/declarations.ts";
import { PackageStore } from "../../../src/services/zmf/packages/store.ts";
import { loadSite, maxSmallBytes } from "../../../src/services/zmf/site-loader.ts";
import { readSite } from "../../../src/services/zmf/site.ts";
import { tables } from "../../../src/services/zmf/tables/index.ts";
import { operated } from "../../host/operator/support.ts";
import { folder, root, writeFiles } from "../../support/project.ts";

const large = (text) => `${text}\n#${"-".repeat(maxSmallBytes)}\n`;
const copies = (dir) =>
  readdirSync(join(dir, ".hllx/cache"))
    .filter((name) => !name.endsWith(".digest"))
    .map((name) => join(dir, ".hllx/cache", name));

async function load(dir) {
  const site = await loadSite("site.yaml", { dir, stateDir: join(dir, ".hllx") });
  onTestFinished(() => site.close());
  return site;
}

function spyOn(...args) {
  const spy = vi.spyOn(...args);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test("the copy of a large file gives what the file gives, is used again, and is made again when it is damaged", async () => {
  const sample = readFileSync(join(root, "samples/site.yaml"), "utf8");
  const dir = folder({ "site.yaml": large(sample.replace("{ applName: ACTP,", "$& newTag: x,")) });
  const direct = readSite("site.yaml", { dir });
  expect(direct.warnings).toHaveLength(1);
  const site = await load(dir);
  for (const table of tables.values()) {
    const expected = direct.rows(table);
    for (const filters of [
      { applName: "ACTP" },
      { applName: "NONE" },
      { libType: "SRC" },
      { applName: "A*" },
      { applName: "C?M*" },
      { applName: "[A]*" },
    ]) {
      expect(site.rows(table).select(filters)).toEqual(expected.select(filters));
    }
    expect(site.rows(table).all).toEqual(expected.all);
  }
  expect({ ...site.sections }).toEqual(direct.sections);
  expect(site.warnings).toEqual(direct.warnings);

  const [copy] = copies(dir);
  const { ino, size } = statSync(copy);
  await load(dir);
  expect(statSync(copy).ino).toBe(ino);
  truncateSync(copy, size / 2);
  expect((await load(dir)).warnings).toEqual(direct.warnings);
  expect(statSync(copy).size).toBe(size);
});

test("a large file whose size and times are as before is not read, and an edit of the same size is seen", async () => {
  const siteOf = (name) => ({ "site.yaml": large(`PARMS APL LIST: [{ applName: ${name} }]`) });
  const dir = folder(siteOf("ACTP"));
  const names = async () => (await load(dir)).rows(tables.get("PARMS APL LIST")).all.map((row) => row.applName);
  await names();
  const later = Date.now() + 60_000;
  spyOn(Date, "now").mockReturnValue(later);
  await names();
  const reads = spyOn(ReadStream.prototype, "_read");
  expect(await names()).toEqual(["ACTP"]);
  expect(reads).not.toHaveBeenCalled();
  writeFiles(dir, siteOf("COMM"));
  expect(await names()).toEqual(["COMM"]);
  expect(reads).toHaveBeenCalled();
});

test("a small file gets no copy, and a large one is read all the same where no copy can be stored", async () => {
  const text = "PARMS APL LIST: [{ applName: ACTP }]";
  const dir = folder({ "site.yaml": text });
  await load(dir);
  expect(readdirSync(dir)).toEqual(["site.yaml"]);
  writeFiles(dir, { "site.yaml": large(text), ".hllx": "a file, not a folder" });
  expect((await load(dir)).rows(tables.get("PARMS APL LIST")).all).toMatchObject([{ applName: "ACTP" }]);
});

test("RELOAD parses a large file and stores its packages and data sets off the host's thread, or changes nothing", async () => {
  const siteSaying = (word) => `PARMS APL LIST: [{ applName: ACTP, applDesc: ${word} }]
packages: [{ package: ACTP000001, packageTitle: ${word} }]
datasets: { MY.LIB: { members: { ${word}: text } } }`;
  const { host, dir } = await operated({
    "hllx.yaml": "zmf: { site: site.yaml }",
    "site.yaml": large(siteSaying("OLD")),
  });
  const first = async (name, request) => (await host.sendService(name, request)).results[0];
  const words = async () => [
    (await first("PARMS APL LIST", { applName: "ACTP" })).applDesc,
    (await first("PACKAGE GENERAL SEARCH", { package: "ACTP000001" })).packageTitle,
    (await first("DSS SERVICE LIST", { mvsLib: "MY.LIB" })).component,
  ];
  const parsed = spyOn(YamlFile.prototype, "document", "get");
  const [seeded, declared] = [spyOn(PackageStore.prototype, "seed"), spyOn(Declarations.prototype, "read")];

  writeFiles(dir, { "site.yaml": large(`${siteSaying("BAD")}\ncalender: []`) });
  await expect(host.command("RELOAD")).rejects.toMatchObject({
    code: "BAD_CONFIG",
    message: expect.stringContaining("site.yaml:4: calender is not a list service or a section of a site file."),
  });
  // The running table needs only the copy that it has open.
  rmSync(join(dir, ".hllx/cache"), { recursive: true });
  expect(await words()).toEqual(["OLD", "OLD", "OLD"]);

  for (const word of ["NEW", "NEWER"]) {
    writeFiles(dir, { "site.yaml": large(siteSaying(word)) });
    await host.command("RELOAD");
    expect(await words()).toEqual([word, word, word]);
  }
  expect(copies(dir)).toHaveLength(1);
  expect(new Set(parsed.mock.contexts.map(({ label }) => label))).toEqual(new Set(["hllx.yaml"]));
  expect([seeded.mock.calls, declared.mock.calls]).toEqual([[], []]);

  writeFiles(dir, {
    "site.yaml": siteSaying("SMALL").replace("SMALL: text", "SMALL: { path: long.txt }"),
    "long.txt": "A RECORD\n".repeat(maxSmallBytes / 8),
  });
  await host.command("RELOAD");
  expect(await words()).toEqual(["SMALL", "SMALL", "SMALL"]);
  expect(declared).not.toHaveBeenCalled();
});
