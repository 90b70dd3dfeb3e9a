import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writePage } from "../../../src/trace/view/write-page.ts";
import { folder } from "../../support/project.ts";
import { plainCall } from "../../support/view-calls.ts";
import { expectMode } from "../../support/platform.ts";

test("a page replaces an earlier one, and is private even if that was not", async () => {
  const path = join(folder(), "new/page.html");
  await writePage(path, [plainCall(1)]);
  chmodSync(path, 0o644);
  expect(await writePage(path, [plainCall(1), plainCall(2)])).toBe(2);
  expect(readFileSync(path, "utf8")).toContain("TRC00001:2");
  expectMode(path, 0o600);
});

test("another file or a folder is not replaced", async () => {
  const dir = folder({ "index.html": "<!doctype html>\nMine" });
  for (const path of [join(dir, "index.html"), dir]) {
    await expect(writePage(path, [plainCall(1)])).rejects.toThrow(`${path} exists and is not a page of hllx`);
  }
  expect(readFileSync(join(dir, "index.html"), "utf8")).toBe("<!doctype html>\nMine");
});

test("without a call, not even a folder is made", async () => {
  const dir = folder();
  expect(await writePage(join(dir, "new/page.html"), [])).toBe(0);
  expect(readdirSync(dir)).toEqual([]);
});

test("more than 100,000 calls are refused, and nothing is left behind", async () => {
  const dir = folder();
  const calls = new Array(100_001).fill(plainCall(1, { layout: undefined, moduleHash: "" }));
  await expect(writePage(join(dir, "page.html"), calls)).rejects.toThrow("at most 100,000 calls");
  expect(readdirSync(dir)).toEqual([]);
});
