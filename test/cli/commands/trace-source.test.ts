import { readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openSources } from "../../../src/cli/commands/trace/failure-source.ts";
import { readCall } from "../../../src/trace/read.ts";
import { folder, writeFiles } from "../../support/project.ts";
import { projectFiles, traceCalls } from "../../support/traced-project.ts";

test("a failure's source is given only from the module as it ran", async () => {
  const module = "exits/tidy-package.ts";
  const dir = folder({ ...projectFiles, "notes.txt": "private" });
  await traceCalls(dir, [["PCRE00XM", { applName: "ACTQ" }]]);
  const call = await readCall("last", { dir });
  const sourceOf = (changes = {}) => openSources(dir)({ ...call, ...changes });
  const text = readFileSync(join(dir, module), "utf8");

  expect(await sourceOf()).toEqual({ file: module, line: 8, firstLine: 4, lines: text.split("\n").slice(3, 12) });
  expect(await sourceOf({ result: { failure: { message: "notes.txt:1: edited" } } })).toBeUndefined();
  expect(await sourceOf({ module: "gone.ts" })).toMatchObject({
    lines: [],
    note: expect.stringContaining("cannot be built"),
  });

  writeFiles(dir, { [module]: `\n${text}` });
  const later = new Date(Date.parse(call.startedAt) + 5000);
  utimesSync(join(dir, module), later, later);
  expect((await sourceOf()).note).toContain("the lines may have moved");

  writeFiles(dir, { [module]: text.replace("No application", "Unknown") });
  expect(await sourceOf()).toMatchObject({ lines: [], note: expect.stringContaining("has changed since this call") });
});
