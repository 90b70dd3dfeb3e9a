import type { CodePage } from "../../../common/code-pages.ts";
import type { Entry } from "../store.ts";
import { headerLine, toLine } from "./json-lines.ts";
import { keyOfRecord, toRecord, whyNotEncodable } from "./ksds.ts";
import { problemList } from "./entries.ts";
import { openScratch } from "./scratch.ts";

export type Format = "jsonl" | "ksds";

export interface ExportOptions {
  format: Format;
  codePage: CodePage;
}

/** Resolves once the bytes have been taken, so that a slow reader holds the export back. */
export type Write = (bytes: Buffer) => Promise<void>;

const batchBytes = 65_536;

async function writeJsonLines(entries: AsyncIterable<Entry>, write: Write): Promise<number> {
  let count = 0;
  let batch = headerLine;
  for await (const entry of entries) {
    count++;
    batch += toLine(entry);
    if (batch.length < batchBytes) continue;
    await write(Buffer.from(batch));
    batch = "";
  }
  await write(Buffer.from(batch));
  return count;
}

// REPRO loads a KSDS only in the order of its keys' bytes, and EBCDIC has digits after letters.
async function writeRecords(entries: AsyncIterable<Entry>, write: Write, codePage: CodePage): Promise<number> {
  const scratch = openScratch("records (key BLOB PRIMARY KEY, record BLOB)");
  try {
    const insert = scratch.prepare("INSERT INTO records VALUES (?, ?)");
    const problems = problemList("Nothing was exported. JSON Lines can hold every character.");
    let count = 0;
    for await (const entry of entries) {
      count++;
      const problem = whyNotEncodable(entry, codePage);
      if (problem) problems.add(problem);
      else {
        const record = toRecord(entry, codePage);
        insert.run(keyOfRecord(record), record);
      }
    }
    problems.throwIfAny();

    let batch: Uint8Array[] = [];
    let size = 0;
    const sorted = scratch.prepare("SELECT record FROM records ORDER BY key");
    for (const { record } of sorted.iterate() as Iterable<{ record: Uint8Array }>) {
      batch.push(record);
      size += record.length;
      if (size < batchBytes) continue;
      await write(Buffer.concat(batch));
      [batch, size] = [[], 0];
    }
    await write(Buffer.concat(batch));
    return count;
  } finally {
    scratch.close();
  }
}

/** Gives the number of variables written. Writes nothing if the code page cannot hold one of them. */
export function exportEntries(
  entries: AsyncIterable<Entry>,
  write: Write,
  { format, codePage }: ExportOptions,
): Promise<number> {
  return format === "ksds" ? writeRecords(entries, write, codePage) : writeJsonLines(entries, write);
}
