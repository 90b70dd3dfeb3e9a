import { closeSync, fstatSync, ftruncateSync, mkdirSync, openSync, renameSync, statSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { codeOf } from "../common/errors.ts";

export interface RollingLimits {
  fileBytes: number;
  /** How many full files are kept, as NAME.1 (the newest), NAME.2 and so on. */
  olderFiles: number;
}

/** Opens the file anew for each line, since another process of the project, or an operator, may have moved it. */
export function appendRolling(path: string, line: string, { fileBytes, olderFiles }: RollingLimits): void {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (size === undefined) mkdirSync(dirname(path), { recursive: true });
  else if (size > 0 && size + Buffer.byteLength(line) > fileBytes) {
    for (let age = olderFiles; age > 0; age--) moveIfThere(age === 1 ? path : `${path}.${age - 1}`, `${path}.${age}`);
  }
  appendWhole(path, line);
}

/** A full disk may take only part of a line. That part is removed, or the next line would be joined to it. */
function appendWhole(path: string, line: string): void {
  const file = openSync(path, "a", 0o600);
  try {
    const written = writeSync(file, line);
    if (written === Buffer.byteLength(line)) return;
    ftruncateSync(file, fstatSync(file).size - written);
    throw new Error(`${path} has no room for another line`);
  } finally {
    closeSync(file);
  }
}

function moveIfThere(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}
