import { appendFileSync, readFileSync, truncateSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCall } from "../../src/trace/read.ts";
import { folder } from "../support/project.ts";
import { tracedFolder, wholeRecord } from "./support.ts";

const linesOf = (path) => readFileSync(path, "utf8").trimEnd().split("\n");

test("a call reads back as it was written, with its layout and code page", async () => {
  const { tracer, read } = tracedFolder();
  const record = wholeRecord({
    clock: [[1767323045678, 2]],
    events: [
      { kind: "request", atMs: 0.4, id: 1, operation: "vpool.get", args: ["P", "v"] },
      { kind: "output", atMs: 0.5, line: "Größe 😀 \ud800 \u009b2J\u2028" + "long ".repeat(120_000) },
      { kind: "reply", atMs: 0.6, id: 1, reply: { error: { message: "no", rc: 8 } } },
    ],
    result: { data: { applName: "ACTP", title: "New", packageDesc: [{ text: "one" }, { text: "two" }] } },
  });
  tracer.write(record);
  const place = { reference: "TRC00001:1", stream: "TRC00001", number: 1, codePage: "273" };
  expect(await read("TRC00001")).toEqual([{ ...record, ...place }]);
});

test("a record has a version, each layout once whoever writes, and of a result's data only the changes", () => {
  const { dir, write, record } = tracedFolder();
  const { layout, input } = wholeRecord();
  write();
  tracedFolder({ dir }).write();
  write({ layout: { ...layout, fields: { ...layout.fields, title: { length: 30 } } } });
  write({ result: { data: { ...input, title: "New" } } });
  const [header, ...rest] = linesOf(record).map((line) => JSON.parse(line));
  expect(header).toEqual({ format: "hllx-trace", version: 1, stream: "TRC00001" });
  expect(rest.map(({ type }) => type)).toEqual(["layout", "call", "call", "layout", "call", "call"]);
  expect(rest.at(-1).result.data).toEqual({ title: "New" });
});

test("a record in format 1 still opens", async () => {
  const call = await readCall(join(import.meta.dirname, "format-1.jsonl:1"));
  expect(call).toMatchObject({ reference: "TRC00007:1", codePage: "1047", layout: { area: "PCRE" } });
  expect(call.result.data).toEqual({ title: "New", packageDesc: [{ text: "one" }] });
});

test("calls are chosen by reference, exit, user and outcome", async () => {
  const { write, references, record, traceDir } = tracedFolder();
  write();
  write({ point: "PUPD0100", result: { outcome: "refused" } });
  write({ userid: "qa1" });
  expect(await references()).toEqual(["TRC00001:1", "TRC00001:2", "TRC00002:1"]);
  expect(await references(undefined, { exit: "pcre*" })).toEqual(["TRC00001:1", "TRC00002:1"]);
  expect(await references(undefined, { user: "QA1" })).toEqual(["TRC00002:1"]);
  expect(await references("TRC00001", { outcome: "refused" })).toEqual(["TRC00001:2"]);
  expect(await references(undefined, { user: "QA*", outcome: "refused" })).toEqual([]);
  for (const name of ["TRC00001", "trc1", record, join(traceDir, "TRC00001")]) {
    expect(await references(`${name}:2`)).toEqual(["TRC00001:2"]);
  }
});

test("a record cut off at any point gives the calls that are whole, and says where it ends", async () => {
  const { write, references, record } = tracedFolder();
  write();
  write({ result: { shortMsg: "Größe" } });
  const whole = readFileSync(record);
  const ends = [...whole.keys()].filter((at) => whole[at] === 10);
  for (let size = whole.length; size >= 0; size -= size > ends[3] - 120 ? 1 : 29) {
    truncateSync(record, size);
    const warnings = [];
    const found = await references("TRC00001", { warn: (message) => warnings.push(message) });
    expect(found).toEqual(["TRC00001:1", "TRC00001:2"].filter((_, i) => size >= ends[i + 2]));
    const isClean = size === 0 || ends.includes(size) || ends.includes(size - 1);
    expect(warnings).toEqual(isClean ? [] : [expect.stringMatching(/jsonl:\d: .*cut off/)]);
  }
});

test.each([
  ["is not JSON", (line) => line.slice(9), "not a JSON object"],
  ["has a value of the wrong kind", (line) => line.replace('"events":[]', '"events":7'), "events is missing or wrong"],
  ["lacks a field of its layout", (line) => line.replace('"title":"",', ""), "does not fit its layout"],
  ["names an unknown layout", (line) => line.replace('"layout":"', '"layout":"x'), "layout that it names"],
  ["was saved as Latin-1", (line) => line.replace("one", "öne"), "not UTF-8"],
])("a line that %s is reported, and the calls after it are read", async (_, damage, cause) => {
  const { write, references, record } = tracedFolder();
  write();
  write();
  const lines = linesOf(record);
  writeFileSync(record, `${lines.with(2, damage(lines[2])).join("\n")}\n`, "latin1");
  const warnings = [];
  expect(await references("TRC00001", { warn: (message) => warnings.push(message) })).toEqual(["TRC00001:2"]);
  expect(warnings).toEqual([expect.stringMatching(new RegExp(`TRC00001.jsonl:3: .*${cause}`))]);
});

test("a line over the limit is skipped", async () => {
  const { write, references, record } = tracedFolder();
  write();
  const last = linesOf(record).at(-1);
  truncateSync(record, statSync(record).size + 64_000_001);
  appendFileSync(record, `\n${last.replace('"number":1', '"number":2')}\n`);
  const warnings = [];
  expect(await references("TRC00001", { warn: (text) => warnings.push(text) })).toEqual(["TRC00001:1", "TRC00001:2"]);
  expect(warnings).toEqual([expect.stringContaining("64,000,000 bytes")]);
});

test("a record that was renamed, and saved with a byte order mark and CRLF, reads the same", async () => {
  const { write, read, record } = tracedFolder();
  write();
  const sent = folder({ "from support.txt": `\ufeff${linesOf(record).join("\r\n")}\r\n\r\n` });
  expect(await read(join(sent, "from support.txt"))).toEqual(await read("TRC00001"));
});

test("what cannot be read is refused with the cause, and does not hide the other streams", async () => {
  const { dir, write, read, references, record, traceDir } = tracedFolder();
  write();
  write();
  write({ userid: "B" });
  const sent = folder({ text: readFileSync(join(traceDir, "TRC00001")), other: "{}\n" });
  await expect(read("TRC00009")).rejects.toThrow("has no such stream");
  await expect(read("TRC00001:9")).rejects.toThrow("has no call 9");
  await expect(read(sent)).rejects.toThrow("neither a file");
  await expect(read(join(sent, "text"))).rejects.toThrow("the .jsonl file of the same name");
  await expect(read(join(sent, "other"))).rejects.toThrow("not a trace record");
  await expect(readCall("TRC00001", { dir })).rejects.toThrow("several calls");
  writeFileSync(record, readFileSync(record, "utf8").replace('"version":1', '"version":2'));
  await expect(read("TRC00001")).rejects.toThrow("Upgrade hllx");
  expect(await references()).toEqual(["TRC00002:1"]);
});
