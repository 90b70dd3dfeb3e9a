// Files too large for memory, where `-` is standard input or output.
import { randomUUID } from "node:crypto";
import { createReadStream, realpathSync, statSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { getSystemErrorMessage } from "node:util";
import { HllxError, messageOf } from "../../../common/errors.ts";
import { labelOf } from "../../../common/read-file.ts";
import type { Write } from "./export.ts";

/** Names the user's file, and not the temporary one, in an error of the system. */
function explain(error: unknown, label: string, verb: "read" | "written"): unknown {
  const { code, errno, syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  if (code === "EISDIR") return new HllxError("BAD_INPUT", `${label}: this is a folder, not a file.`);
  const cause = errno === undefined ? messageOf(error) : getSystemErrorMessage(errno);
  return new HllxError("BAD_INPUT", `${label}: cannot be ${verb}: ${cause}.`, { cause: error });
}

export async function* readChunks(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === "-" ? process.stdin : createReadStream(path);
  } catch (error) {
    throw explain(error, labelOf(path), "read");
  }
}

// The command handles an error of standard output, by ending.
const toStandardOutput: Write = (bytes) => new Promise((resolve) => process.stdout.write(bytes, () => resolve()));

async function fill<T>(path: string, isPipe: boolean, work: (write: Write) => Promise<T>): Promise<T> {
  // As private as the pool itself.
  const file = await open(path, isPipe ? "w" : "wx", 0o600);
  try {
    const result = await work((bytes) => file.writeFile(bytes));
    if (!isPipe) await file.sync();
    return result;
  } finally {
    await file.close();
  }
}

/** The file gets its name only once it is whole, so a failure leaves what was there before. */
export async function writeWhole<T>(path: string, replace: boolean, work: (write: Write) => Promise<T>): Promise<T> {
  if (path === "-") return work(toStandardOutput);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) return await fill(path, true, work);
    if (existing && !replace)
      throw new HllxError("BAD_INPUT", `${path}: already exists. Add --replace to write over it.`);
    const target = existing ? realpathSync(path) : path;
    const partial = `${target}.${randomUUID().slice(0, 8)}.partial`;
    try {
      const result = await fill(partial, false, work);
      await rename(partial, target);
      return result;
    } finally {
      await rm(partial, { force: true });
    }
  } catch (error) {
    throw explain(error, path, "written");
  }
}
