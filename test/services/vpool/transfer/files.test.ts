import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readChunks, writeWhole } from "../../../../src/services/vpool/transfer/files.ts";
import { folder } from "../../../support/project.ts";
import { expectMode } from "../../../support/platform.ts";

const writeNew = (write) => write(Buffer.from("new"));

test("a file is written over only on request, and only by an export that ends well", async () => {
  const dir = folder({ out: "old" });
  const path = join(dir, "out");
  await expect(writeWhole(path, false, writeNew)).rejects.toThrow("already exists. Add --replace");
  const failing = (write) => writeNew(write).then(() => Promise.reject(new Error("halfway")));
  await expect(writeWhole(path, true, failing)).rejects.toThrow("halfway");
  expect([readdirSync(dir), readFileSync(path, "utf8")]).toEqual([["out"], "old"]);

  await writeWhole(path, true, writeNew);
  expect(readFileSync(path, "utf8")).toBe("new");
  expectMode(path, 0o600);
});

test("a path that cannot be used is named with the cause", async () => {
  const path = join(folder(), "no/file");
  await expect(writeWhole(path, false, writeNew)).rejects.toThrow(`${path}: cannot be written: no such file`);
  await expect(readChunks(path).next()).rejects.toThrow(`${path}: cannot be read: no such file`);
});
