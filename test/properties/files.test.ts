import * as fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeArea } from "../../src/areas/codec-decode.ts";
import { charactersOf, codePages, ebcdic } from "../../src/common/code-pages.ts";
import { checkedText, decodeText } from "../../src/common/decode.ts";
import { YamlFile } from "../../src/common/yaml-file.ts";
import { RecordReader } from "../../src/trace/record-reader.ts";
import { callLine, headerLine as traceHeader, layoutLine } from "../../src/trace/stored.ts";
import { headerLine, readJsonLines, toLine } from "../../src/services/vpool/transfer/json-lines.ts";
import { readRecords, toRecord } from "../../src/services/vpool/transfer/ksds.ts";
import { parseDeck } from "../../src/services/vpool/utility/deck.ts";
import { applyDelta, makeDelta, readDeltas } from "../../src/services/datasets/catalog/deltas.ts";
import { encodeArea } from "../areas/support.ts";
import { folder } from "../support/project.ts";
import { trials } from "../support/trials.ts";
import { wholeRecord } from "../trace/support.ts";
import { damaged, damagedBytes, damagedText, inChunks, madeOf, unlessRefused } from "./support.ts";

const codePage = fc.constantFrom(...codePages);
const anyText = fc.string({
  unit: fc.oneof(fc.string({ unit: "binary", maxLength: 1 }), madeOf('"\\\r\n\x1a\x85\ufeff', 1)),
});
const unpadded = (text) => text.replace(/ +$/, "");
const chunkSize = fc.integer({ min: 1, max: 200 });

test("the decoder gives the same text for every Unicode form and line end", async () => {
  const lines = fc.array(fc.string({ unit: "grapheme" }).map((text) => text.replace(/\p{Cc}/gu, "")));
  const property = fc.property(lines, fc.constantFrom("\n", "\r\n", "\r"), (list, end) => {
    const text = `\ufeffkey:${list.join(end)}`;
    const wide = Buffer.from(text, "utf16le");
    for (const bytes of [Buffer.from(text), Buffer.from(text.slice(1)), wide, Buffer.from(wide).swap16()]) {
      expect(checkedText(bytes, "f", {})).toBe(`key:${list.join("\n")}`);
    }
  });
  await fc.assert(property, trials(1, 50));
});

test("the decoder makes text with plain line ends of any bytes, or refuses them", async () => {
  const marks = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], Array(30).fill(0xc1));
  const property = fc.asyncProperty(marks, fc.uint8Array({ maxLength: 40 }), async (mark, rest) => {
    const bytes = Buffer.from([...mark, ...rest]);
    expect(decodeText(bytes)).not.toContain("\r");
    expect((await unlessRefused(() => checkedText(bytes, "f", {}))) ?? "").not.toContain("\0");
  });
  await fc.assert(property, trials(1, 100));
});

test("any bytes survive each code page, and any text takes one byte for a character", async () => {
  const property = fc.property(codePage, fc.uint8Array(), anyText, (page, bytes, text) => {
    const { encode, decode, has } = ebcdic(page);
    expect(encode(decode(bytes))).toEqual(bytes);
    expect([...decode(encode(text))]).toEqual([...text].map((char) => (has(char) ? char : "\x1a")));
  });
  await fc.assert(property, trials(1, 50));
});

test("a damaged data area is refused, or gives data that survives a round trip", async () => {
  const { layout, input } = wholeRecord();
  const property = fc.asyncProperty(damagedBytes(encodeArea(layout, input, "1047")), async (bytes) => {
    const data = await unlessRefused(() => decodeArea(layout, bytes, "1047"));
    if (data) expect(decodeArea(layout, encodeArea(layout, data, "1047"), "1047")).toEqual(data);
  });
  await fc.assert(property, trials(1, 100));
});

test("damaged YAML is read or refused", async () => {
  const good = 'a: &x\n  - { b: "c", d: [1, 2] }\n  - |\n    text\ne: *x\nf: { <<: { g: ~ } }\n';
  const strays = [..."\t\n :-[]{}&*!|>'\"#%?\x1b", "---\n", "*x", "!!binary ", "!!set ", "__proto__"];
  const property = fc.asyncProperty(damagedText(good, strays), async (text) => {
    await unlessRefused(() => new YamlFile(text, "f"));
  });
  await fc.assert(property, trials(1, 50));
});

test("each message about a damaged deck names one of its lines and is safe for a terminal", async () => {
  const good = `* note\nACTION=INSERT\nPOOL=G\nVARNAME=A\nVARVALUE=${"v".repeat(62)}+\nrest\n/*\n`;
  const strays = [..."\n\t =*+😀\x1b", "/*", " ".repeat(60), "00000100", "ACTION=", "DELETE", "VARLEN="];
  const property = fc.asyncProperty(damagedText(good, strays), async (text) => {
    const deck = await unlessRefused(() => parseDeck(text, "deck"));
    for (const message of deck?.messages ?? []) {
      expect(deck.records[message.line - 1]).toBeDefined();
      expect(message.text).toMatch(/^\P{Cc}+$/u);
    }
  });
  await fc.assert(property, trials(1, 100));
});

const entries = (values) =>
  fc.array(
    fc
      .tuple(fc.stringMatching(/^[A-Z]{1,8}$/), fc.stringMatching(/^[A-Za-z]{1,16}$/), values, fc.nat(30))
      .map(([pool, name, value, room]) => ({ pool, name, length: value.length + room + 1, value: unpadded(value) })),
    { maxLength: 4 },
  );
const entriesOf = async (readings) => (await Array.fromAsync(readings)).map((each) => each.entry ?? each);

test("variables survive the records of a KSDS, however the file is cut into chunks", async () => {
  const cases = codePage.chain((page) => fc.tuple(fc.constant(page), entries(madeOf(charactersOf(page)))));
  const property = fc.asyncProperty(cases, chunkSize, async ([page, list], size) => {
    const bytes = Buffer.concat(list.map((entry) => toRecord(entry, page)));
    expect(await entriesOf(readRecords(inChunks(bytes, size), page))).toEqual(list);
  });
  await fc.assert(property, trials(1, 30));
});

test("variables survive JSON Lines in UTF-8 and UTF-16, however the file is cut into chunks", async () => {
  const encodings = fc.constantFrom("utf-8", "utf-16le");
  const ends = fc.constantFrom("\n", "\r\n", "\r");
  const property = fc.asyncProperty(entries(anyText), encodings, ends, chunkSize, async (list, encoding, end, size) => {
    const bytes = Buffer.from((headerLine + list.map(toLine).join("")).replaceAll("\n", end), encoding);
    expect(await entriesOf(readJsonLines(inChunks(bytes, size), encoding))).toEqual(list);
  });
  await fc.assert(property, trials(1, 30));
});

test("a damaged KSDS or JSON Lines file gives problems, and only variables that fit their length", async () => {
  const entry = { pool: "G", name: "Café", length: 5, value: "é" };
  const ksds = damagedBytes(Buffer.concat([toRecord(entry, "1047"), toRecord(entry, "1047")]));
  const json = damagedBytes(Buffer.from(headerLine + toLine(entry) + toLine(entry)));
  const property = fc.asyncProperty(ksds, json, chunkSize, async (records, lines, size) => {
    const readers = [readRecords(inChunks(records, size), "1047"), readJsonLines(inChunks(lines, size), "utf-8")];
    for (const reader of readers) {
      for await (const { entry, problem } of reader) {
        if (entry) expect([...entry.value].length).toBeLessThanOrEqual(entry.length);
        else expect(problem).toMatch(/^\P{Cc}{10,}$/u);
      }
    }
  });
  await fc.assert(property, trials(1, 50));
});

const traceOf = (record) => traceHeader("TRC00001") + layoutLine(record.layout).line + callLine(record, "1047")(1);

function readTrace(path, content, warn) {
  writeFileSync(path, content);
  return Array.fromAsync(new RecordReader(path, { warn }).calls());
}

test("a call survives its trace record, whatever its text", async () => {
  const path = join(folder(), "TRC00001.jsonl");
  const property = fc.asyncProperty(anyText, fc.array(anyText), async (title, lines) => {
    const data = { applName: "ACTP", title, packageDesc: lines.map((text) => ({ text })) };
    const events = lines.map((line) => ({ kind: "output", atMs: 1, line }));
    const record = wholeRecord({ events, result: { data, shortMsg: title } });
    expect(await readTrace(path, traceOf(record), expect.unreachable)).toMatchObject([record]);
  });
  await fc.assert(property, trials(1, 20));
});

test("a damaged trace record is refused, or gives only whole calls", async () => {
  const path = join(folder(), "TRC00001.jsonl");
  const tokens = traceOf(wholeRecord()).match(/"[^"]*"|[^]/g);
  const strays = fc.constantFrom("null", "[]", "{}", "1", '""', '"__proto__"', '"\\u001b"', "\n", "\0");
  const property = fc.asyncProperty(damaged(tokens, strays), async (list) => {
    const warn = (message) => expect(message).toMatch(/^\P{Cc}+$/u);
    for (const call of (await unlessRefused(() => readTrace(path, list.join(""), warn))) ?? []) {
      for (const name of Object.keys(call.layout.fields)) expect(call.result.data[name]).toBeTypeOf("string");
    }
  });
  await fc.assert(property, trials(1, 30));
});

test("a damaged delta gives the exact older level, or is refused", async () => {
  const records = fc.array(fc.constantFrom("a", "b", "", "I 1", "C 0 1", "SRD1 A B"));
  const cases = fc.tuple(records, records).chain(([newer, older]) => {
    const good = makeDelta(newer, { records: older });
    return fc.tuple(fc.constant({ newer, older, good }), damaged(good, fc.constantFrom("I 9", "C 1 99", "S", "SRD2")));
  });
  const property = fc.asyncProperty(cases, async ([{ newer, older, good }, bad]) => {
    const rebuild = (stack) => readDeltas(stack, "D").map((delta) => applyDelta(newer, delta, "D").records);
    expect(rebuild(good)).toEqual([older]);
    for (const level of (await unlessRefused(() => rebuild(bad))) ?? []) expect(level).toEqual(older);
  });
  await fc.assert(property, trials(1, 50));
});
