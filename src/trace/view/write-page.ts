import { randomUUID } from "node:crypto";
import { createReadStream, createWriteStream, existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { HllxError, messageOf } from "../../common/errors.ts";
import { grouped } from "../../common/text.ts";
import { pageFrame, signature } from "./frame.ts";
import { type Row, rowOf } from "./row.ts";
import type { ViewedCall } from "./viewed-call.ts";

const maxCalls = 100_000;
/** Calls are compressed in batches of about this size: a larger batch compresses better, but unpacks more slowly. */
const batchChars = 500_000;

/** Writes calls as one page that only its owner can read, and gives their number. With none, it writes nothing. */
export async function writePage(
  path: string,
  calls: AsyncIterable<ViewedCall> | Iterable<ViewedCall>,
): Promise<number> {
  let count = 0;

  async function* parts(): AsyncGenerator<string> {
    const { start, end } = await pageFrame();
    let batch = { rows: [] as Row[], calls: [] as string[], chars: 0 };
    for await (const call of calls) {
      if (count === 0) yield start;
      if (++count > maxCalls) {
        const advice = "Choose fewer with --exit, --user or --outcome.";
        throw new HllxError("BAD_INPUT", `A page holds at most ${grouped(maxCalls)} calls. ${advice}`);
      }
      const json = JSON.stringify(call);
      batch.rows.push(rowOf(call));
      batch.calls.push(json);
      batch.chars += json.length;
      if (batch.chars < batchChars) continue;
      yield pack(batch.rows, batch.calls);
      batch = { rows: [], calls: [], chars: 0 };
    }
    if (count > 0) yield pack(batch.rows, batch.calls) + end;
  }

  // Renaming keeps an earlier page whole if this one fails, and does not inherit its permissions.
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    if (!(await mayReplace(path))) {
      throw new HllxError("BAD_INPUT", `${path} exists and is not a page of hllx. Give another name with --out.`);
    }
    // No folder is made until there is a call: the path may be mistyped.
    const rest = parts();
    const first = await rest.next();
    if (first.done) return 0;
    mkdirSync(dirname(path), { recursive: true });
    const file = createWriteStream(temporary, { flags: "wx", mode: 0o600 });
    await pipeline(async function* () {
      yield first.value;
      yield* rest;
    }, file);
    renameSync(temporary, path);
    return count;
  } catch (cause) {
    if (cause instanceof HllxError) throw cause;
    throw new HllxError("BAD_STATE", `${path} was not written: ${messageOf(cause)}`, { cause });
  } finally {
    if (existsSync(temporary)) rmSync(temporary);
  }
}

/** Neither element holds a `<`, so users' text cannot end one. */
function pack(rows: readonly Row[], calls: readonly string[]): string {
  const list = JSON.stringify(rows).replaceAll("<", "\\u003c");
  const packed = gzipSync(`[${calls.join(",")}]`).toString("base64");
  return `<script class="rows" type="application/json">${list}</script><script type="text/plain">${packed}</script>\n`;
}

/** Only an earlier page or an empty file may be replaced, so that a mistyped `--out` cannot destroy other files. */
async function mayReplace(path: string): Promise<boolean> {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return !stats;
  return stats.size === 0 || (await text(createReadStream(path, { end: signature.length - 1 }))) === signature;
}
