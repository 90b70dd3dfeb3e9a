import { expect, test } from "vitest";
import { lines, manualEntry, manualRecord, newPool } from "./support.ts";

const patched = (at, hex) => {
  const record = Buffer.from(manualRecord);
  record.write(hex, at, "hex");
  return record;
};

test("the manual's record imports as its variable, even a byte at a time", async () => {
  const pool = newPool();
  expect(await pool.import(manualRecord, { pieceBytes: 1 })).toMatchObject({ format: "ksds", added: 1 });
  expect(await pool.entries()).toEqual([manualEntry]);
});

test("the manual's variable exports as its record, byte for byte", async () => {
  const pool = newPool();
  await pool.import(lines(manualEntry));
  expect(await pool.export("ksds")).toEqual(manualRecord);
});

test("records are exported in the order of their EBCDIC keys", async () => {
  const pool = newPool();
  await pool.import(lines(...["1", "A", "a"].map((name) => ({ pool: "P", name, length: 1, value: "" }))));
  const bytes = await pool.export("ksds");
  expect([0, 31, 62].map((start) => bytes[start + 12])).toEqual([0x81, 0xc1, 0xf1]);
});

test("all 256 bytes survive a trip through JSON Lines in the longest value", async () => {
  const value = Buffer.from(Array.from({ length: 4070 }, (_, i) => i % 256));
  const record = Buffer.concat([
    Buffer.from("10040000", "hex"),
    manualRecord.subarray(4, 28),
    Buffer.of(15, 230),
    value,
  ]);
  const [first, second] = [newPool(), newPool()];
  await first.import(record);
  await second.import(await first.export("jsonl"));
  expect(await second.export("ksds")).toEqual(record);
});

test("a pool of many batches moves whole in both formats", async () => {
  const entries = Array.from({ length: 1500 }, (_, i) => ({
    pool: "P",
    name: `V${1000 + i}`,
    length: 99,
    value: `${i}`,
  }));
  const [first, second] = [newPool(), newPool()];
  await first.import(lines(...entries));
  await second.import(await first.export("ksds"));
  expect(String(await second.export("jsonl"))).toBe(lines({ format: "hllx-vpool", version: 1 }, ...entries));
});

test("the code page decides what a byte means, and a character that it lacks is refused", async () => {
  const pool = newPool();
  await pool.import(patched(30, "9f"), { codePage: "1140" });
  expect((await pool.entries())[0].value).toBe("€heckThisOut");
  await expect(pool.export("ksds", "037")).rejects.toThrow(
    'TrialVariable in pool WSER58 has "€" (U+20AC), which code page 037 lacks.\nNothing was exported.',
  );
});

test("a damaged file is refused with the record and the cause, and imports nothing", async () => {
  const pool = newPool();
  const then = (bytes) => Buffer.concat([manualRecord, bytes]);
  for (const [bytes, message] of [
    [manualRecord.subarray(4), "in: record 1: X'E6E2C5D9' at offset 0 is not a record descriptor word"],
    [Buffer.concat([Buffer.of(0, 50, 0, 0), manualRecord]), "It looks like a block"],
    [then(patched(2, "0100")), "record 2: X'002E0100' at offset 46 is not"],
    [then(Buffer.alloc(4)), "record 2: X'00000000' at offset 46 is not"],
    [then(manualRecord.subarray(0, 45)), "record 2: The file ends inside this record, which starts at offset 46."],
    [then(patched(28, "0011")), "record 2: The length field says 17, but the record has 16 bytes of value."],
    [then(patched(4, "40".repeat(8))), "record 2: The pool name is blank"],
    [then(manualRecord), "record 2: TrialVariable in pool WSER58 is also in record 1."],
  ]) {
    await expect(pool.import(bytes)).rejects.toThrow(message);
  }
  expect(await pool.entries()).toEqual([]);
});
