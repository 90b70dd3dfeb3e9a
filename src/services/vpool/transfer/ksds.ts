// The records of the CMNVPOOL KSDS, each behind a record descriptor word (RDW).
import { type CodePage, ebcdic } from "../../../common/code-pages.ts";
import { grouped, printable } from "../../../common/text.ts";
import { nameOf } from "../arguments.ts";
import { poolLimits, type Entry } from "../store.ts";
import { readEntry, type ParsedEntry } from "./entries.ts";

// Offsets from the start of the RDW.
const poolAt = 4;
const nameAt = poolAt + poolLimits.pool;
const lengthAt = nameAt + poolLimits.name;
const valueAt = lengthAt + 2;
const maxBytes = valueAt + poolLimits.value;
const blank = 0x40;

/** Why the code page cannot hold this variable, if it cannot. */
export function whyNotEncodable(entry: Entry, codePage: CodePage): string | undefined {
  const codec = ebcdic(codePage);
  for (const char of entry.pool + entry.name + entry.value) {
    if (codec.has(char)) continue;
    const code = (char.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return `${nameOf(entry)} has "${printable(char)}" (U+${code}), which code page ${codePage} lacks.`;
  }
  return undefined;
}

export function toRecord({ pool, name, length, value }: Entry, codePage: CodePage): Buffer {
  const codec = ebcdic(codePage);
  const record = Buffer.allocUnsafe(valueAt + length).fill(blank);
  record.writeUInt16BE(record.length, 0);
  record.writeUInt16BE(0, 2);
  record.set(codec.encode(pool), poolAt);
  record.set(codec.encode(name), nameAt);
  record.writeUInt16BE(length, lengthAt);
  record.set(codec.encode(value), valueAt);
  return record;
}

export const keyOfRecord = (record: Buffer): Buffer => record.subarray(poolAt, lengthAt);

function readRecord(number: number, record: Buffer, codePage: CodePage): ParsedEntry {
  const text = (from: number, to?: number): string => ebcdic(codePage).decode(record.subarray(from, to));
  const [length, held] = [record.readUInt16BE(lengthAt), record.length - valueAt];
  if (length === held) {
    return readEntry(number, {
      pool: text(poolAt, nameAt),
      name: text(nameAt, lengthAt),
      length,
      value: text(valueAt),
    });
  }
  const isBlock = number === 1 && held >= 4 && record.readUInt16BE(poolAt + 2) === 0;
  const problem = `The length field says ${grouped(length)}, but the record has ${grouped(held)} bytes of value.`;
  return { number, problem: isBlock ? `${problem} It looks like a block; ${advice}` : problem };
}

const advice = "transfer the file in binary, with record descriptor words and no block descriptor words.";

/** Ends at a bad descriptor, since nothing says where the next record starts. */
export async function* readRecords(chunks: AsyncIterable<Buffer>, codePage: CodePage): AsyncGenerator<ParsedEntry> {
  let rest: Buffer = Buffer.alloc(0);
  let number = 1;
  let offset = 0;
  for await (const chunk of chunks) {
    rest = Buffer.concat([rest, chunk]);
    while (rest.length >= poolAt) {
      const size = rest.readUInt16BE(0);
      if (size < valueAt || size > maxBytes || rest.readUInt16BE(2) !== 0) {
        const word = `X'${rest.toString("hex", 0, poolAt).toUpperCase()}' at offset ${grouped(offset)}`;
        const wanted = `a length from ${valueAt} to ${grouped(maxBytes)}, then X'0000'`;
        yield { number, problem: `${word} is not a record descriptor word (${wanted}); ${advice}` };
        return;
      }
      if (rest.length < size) break;
      yield readRecord(number++, rest.subarray(0, size), codePage);
      rest = rest.subarray(size);
      offset += size;
    }
  }
  if (rest.length > 0) {
    yield { number, problem: `The file ends inside this record, which starts at offset ${grouped(offset)}.` };
  }
}
