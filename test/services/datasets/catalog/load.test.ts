import { join } from "node:path";
import { expect, test } from "vitest";
import { loadFiles } from "../../../../src/services/datasets/catalog/load.ts";
import { folder, writeFiles } from "../../../support/project.ts";
import { open } from "./support.ts";

function project(files) {
  const dir = folder({ "site.yaml": "", ...files });
  const { catalog } = open(dir);
  const load = (options = {}) =>
    loadFiles(catalog, { name: "LIB" }, join(dir, "in"), { user: "ME", codePage: "1047", ...options });
  return { dir, catalog, load };
}

test("files load alike however they were saved", () => {
  const card = (byte) => Buffer.alloc(80, 0x40).fill(byte, 0, 1);
  const { catalog, load } = project({
    "in/plain.txt": "A\né\n",
    "in/windows.txt": `\ufeffA${" ".repeat(99)}\r\né`,
    "in/wide.txt": Buffer.from("\ufeffA\r\né\r\n", "utf16le"),
    "in/latin.txt": Buffer.from("A\né\n", "latin1"),
    "in/EBCDIC": Buffer.concat([card(0xc1), card(0x51)]),
    "in/.DS_Store": "\0",
  });
  load();
  expect(catalog.members("LIB").map(({ name }) => catalog.read({ name: "LIB", member: name }).records)).toEqual(
    Array(5).fill(["A", "é"]),
  );
});

test("every wrong file is named, and nothing is stored", () => {
  const { catalog, load } = project({
    "in/a.cbl": "",
    "in/a.cpy": "",
    "in/bad-name": "",
    "in/long": `\n${"x".repeat(81)}`,
  });
  expect(load).toThrow(
    /a\.cpy: .*member A too.\n.*"BAD-NAME" is not a member name.*\n.*long:2: the record has 81 characters/,
  );
  expect(catalog.dataSets()).toEqual([]);
});

test("stored content is written over only on request", () => {
  const { dir, catalog, load } = project({ "in/b": "one" });
  load();
  writeFiles(dir, { "in/a": "new", "in/b": "two" });
  expect(load).toThrow("Other content is stored in LIB(B). Add --replace");
  expect(catalog.members("LIB")).toHaveLength(1);
  expect(load({ replace: true })).toMatchObject({ added: ["LIB(A)"], changed: ["LIB(B)"] });
});
