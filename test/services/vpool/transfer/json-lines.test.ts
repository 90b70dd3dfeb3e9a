import { expect, test } from "vitest";
import { lines, manualEntry, newPool } from "./support.ts";

const header = { format: "hllx-vpool", version: 1 };
const greeting = { pool: "GLOBAL", name: "Gruß", length: 20, value: " Grüße" };

test("an export is a header and a line for each variable, with controls escaped", async () => {
  const pool = newPool();
  await pool.import(lines({ pool: "P", name: "N", length: 4, value: "\0\n\x9b😀" }));
  expect(String(await pool.export("jsonl"))).toBe(
    '{"format":"hllx-vpool","version":1}\n{"pool":"P","name":"N","length":4,"value":"\\u0000\\n\\u009b😀"}\n',
  );
});

test("a file reads the same however it was saved, and wherever its chunks end", async () => {
  const text = lines(header, greeting, manualEntry);
  const pool = newPool();
  await pool.import(text);
  for (const saved of [
    `\ufeff${text}`,
    `\n${text.replaceAll("\n", " \t\r\n\r\n")}\x1a`,
    text.replaceAll("\n", "\r"),
    text.trimEnd(),
    lines(header, greeting, header, manualEntry),
    Buffer.from(text, "latin1"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
  ]) {
    expect(await pool.import(saved, { pieceBytes: 1 })).toEqual({
      format: "jsonl",
      added: 0,
      replaced: 0,
      unchanged: 2,
    });
  }
});

test("every wrong line is named in one run, and the good ones are not imported", async () => {
  const pool = newPool();
  const wrong = [
    { value: "x".repeat(17) },
    { length: 4071 },
    { pool: "NINECHARS" },
    { vlaue: "" },
    { value: undefined },
  ];
  const text = lines(manualEntry, ...wrong.map((change) => ({ ...manualEntry, ...change })), [], manualEntry) + "{";
  const error = await pool.import(text.replaceAll("\n", "\r\n"), { pieceBytes: 1 }).catch((error) => error);
  expect(error.message.split("\n")).toEqual([
    "in:2: The value for TrialVariable in pool WSER58 has 17 characters, but its length is 16.",
    "in:3: The length of TrialVariable in pool WSER58 must be a whole number from 1 to 4,070, but got 4071.",
    'in:4: The pool name "NINECHARS" has 9 characters; the limit is 8.',
    'in:5: "vlaue" is not a field. Did you mean value?',
    'in:6: "value" is missing. A variable has pool, name, length and value.',
    "in:7: Each line must be one JSON object, but this is [].",
    "in:8: TrialVariable in pool WSER58 is also on line 1.",
    expect.stringContaining("in:9: The line is not JSON"),
    "Nothing was imported.",
  ]);
  expect(await pool.entries()).toEqual([]);
});

test("a newer version, and a mix of encodings, are refused", async () => {
  const pool = newPool();
  await expect(pool.import(lines({ ...header, version: 2 }))).rejects.toThrow("in:1: Version 2 is from a newer hllx");
  const mixed = Buffer.concat([Buffer.from(lines(greeting)), Buffer.from(lines(greeting), "latin1")]);
  await expect(pool.import(mixed)).rejects.toThrow("in:2: The file mixes UTF-8 with another encoding.");
});

test("endless bad input is refused without reading to its end", async () => {
  async function* endless(text) {
    for (;;) yield Buffer.from(text.repeat(10_000));
  }
  const pool = newPool();
  await expect(pool.stream(endless("x"))).rejects.toThrow("in:1: The line is longer than the limit of 100,000");
  await expect(pool.stream(endless("x\n"))).rejects.toThrow("Stopped after 20 problems.");
});

test("a stored variable that differs is written over only on request, and the others stay", async () => {
  const pool = newPool();
  await pool.import(lines(greeting, manualEntry));
  const changed = { ...manualEntry, length: 3, value: "New" };
  await expect(pool.import(lines(changed))).rejects.toThrow("is already stored with another value. Add --replace");
  expect(await pool.import(lines(changed), { replace: true })).toMatchObject({ added: 0, replaced: 1 });
  expect(await pool.entries()).toEqual([greeting, changed]);
});
