import type { CodePage } from "../../../common/code-pages.ts";
import { detectEncoding } from "../../../common/decode.ts";
import { nameOf } from "../arguments.ts";
import type { PoolChanges } from "../direct-access.ts";
import type { Format } from "./export.ts";
import { readJsonLines } from "./json-lines.ts";
import { readRecords } from "./ksds.ts";
import { problemList } from "./entries.ts";
import { openScratch } from "./scratch.ts";

export interface ImportOptions {
  /** The file's name in messages. */
  label: string;
  /** By default, what the start of the file shows. */
  format?: Format;
  codePage: CodePage;
  /** Whether to write over a stored variable that differs. */
  replace?: boolean;
}

export interface Imported {
  format: Format;
  added: number;
  replaced: number;
  unchanged: number;
}

/** Enough to tell the formats and encodings apart, and too few for a value's own characters to mislead. */
const headBytes = 16;

/** The first bytes, and an iterable of the whole input. */
async function peek(input: AsyncIterable<Buffer>): Promise<{ head: Buffer; chunks: AsyncIterable<Buffer> }> {
  const iterator = input[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < headBytes) {
    const next = await iterator.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      yield start;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head: start.subarray(0, headBytes), chunks: chunks() };
}

/** EBCDIC with no descriptor counts as KSDS too, whose reader says what went wrong in the transfer. */
function formatOf(head: Buffer): Format {
  const isRecord = (head[2] === 0 && head[3] === 0) || (detectEncoding(head) === "ebcdic" && !head.includes('"'));
  return isRecord ? "ksds" : "jsonl";
}

/** Run it inside `changePool`: it throws after changing the pool if anything in the file is wrong. */
export async function importEntries(
  input: AsyncIterable<Buffer>,
  pool: PoolChanges,
  { label, codePage, replace, ...options }: ImportOptions,
): Promise<Imported> {
  const { head, chunks } = await peek(input);
  const format = options.format ?? formatOf(head);
  const isKsds = format === "ksds";
  const parsedEntries = isKsds ? readRecords(chunks, codePage) : readJsonLines(chunks, detectEncoding(head));
  const imported = { format, added: 0, replaced: 0, unchanged: 0 };
  const problems = problemList("Nothing was imported.");
  const scratch = openScratch("seen (pool TEXT, name TEXT, number INTEGER, PRIMARY KEY (pool, name)) WITHOUT ROWID");
  try {
    const remember = scratch.prepare("INSERT OR IGNORE INTO seen VALUES (?, ?, ?)");
    const firstSeen = scratch.prepare("SELECT number FROM seen WHERE pool = ? AND name = ?");
    for await (const parsed of parsedEntries) {
      const refuse = (problem: string): void =>
        problems.add(`${label}:${isKsds ? " record " : ""}${parsed.number}: ${problem}`);
      if ("problem" in parsed) {
        refuse(parsed.problem);
        continue;
      }
      const { entry } = parsed;
      if (remember.run(entry.pool, entry.name, parsed.number).changes === 0) {
        const first = Number(firstSeen.get(entry.pool, entry.name)?.number);
        refuse(`${nameOf(entry)} is also ${isKsds ? "in record" : "on line"} ${first}.`);
        continue;
      }
      const stored = await pool.get(entry);
      if (stored?.length === entry.length && stored.value === entry.value) {
        imported.unchanged++;
      } else if (stored && !replace) {
        const part = stored.value === entry.value ? "length" : "value";
        refuse(`${nameOf(entry)} is already stored with another ${part}. Add --replace to write over it.`);
      } else {
        await pool.set(entry);
        imported[stored ? "replaced" : "added"]++;
      }
    }
  } finally {
    scratch.close();
  }
  problems.throwIfAny();
  return imported;
}
