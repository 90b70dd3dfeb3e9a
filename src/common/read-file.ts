import { closeSync, openSync, readSync } from "node:fs";
import { codeOf, HllxError, messageOf, type HllxErrorCode } from "./errors.ts";
import { grouped } from "./text.ts";

export interface ReadOptions {
  /** The file's name in messages. Defaults to its path. */
  label?: string;
  maxBytes: number;
  /** Defaults to BAD_INPUT. */
  code?: HllxErrorCode;
}

const causes: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "you may not read this file",
};

/** What messages call a path, where `-` is standard input. */
export function labelOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Reads a user's file, or standard input for `-`. Stops as soon as the limit is passed, so a pipe cannot flood us. */
export function readBytes(path: string, { label = labelOf(path), maxBytes, code = "BAD_INPUT" }: ReadOptions): Buffer {
  const chunks: Buffer[] = [];
  let size = 0;
  let fd = 0;
  try {
    if (path !== "-") fd = openSync(path, "r");
    for (let chunk = readChunk(fd); chunk.length > 0 && size <= maxBytes; chunk = readChunk(fd)) {
      chunks.push(chunk);
      size += chunk.length;
    }
  } catch (error) {
    const cause = causes[codeOf(error)] ?? messageOf(error);
    throw new HllxError(code, `${label}: ${cause}.`, { cause: error });
  } finally {
    if (fd !== 0) closeSync(fd);
  }
  if (size > maxBytes) throw new HllxError(code, `${label}: larger than the limit of ${grouped(maxBytes)} bytes.`);
  return Buffer.concat(chunks);
}

function readChunk(fd: number): Buffer {
  const chunk = Buffer.allocUnsafe(65_536);
  for (;;) {
    try {
      return chunk.subarray(0, readSync(fd, chunk));
    } catch (error) {
      const code = codeOf(error);
      if (code === "EOF") return chunk.subarray(0, 0);
      if (code !== "EAGAIN") throw error;
      // Standard input can be a non-blocking pipe whose writer is slow.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}
