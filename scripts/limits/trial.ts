import { mkdirSync, mkdtempSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** One limit, tried at its size, just past it and far past it. */
export interface Trial {
  /** The first cell of its row in docs/reference/limits.md. That row must state `limit`. */
  row: string;
  limit: number;
  /** What the refusal must say. */
  says: RegExp;
  /** Gives nothing if the size is taken. Otherwise it gives the refusal, or throws it. */
  attempt(size: number): Promise<string | void> | string | void;
  /** Tells the trials of one row apart. */
  kind?: string;
  /** How far to keep from the limit, where wrapping is counted too. */
  margin?: number;
  /** Ten times the limit, if left out. */
  far?: number;
  /** How many times the usual cap on time an attempt may take. */
  timeFactor?: number;
  /** Why it cannot be tried on this machine. */
  skip?: string;
}

/** `size` characters: `head`, as many units as fit, line ends, and `tail`. */
export function filled(size: number, unit: string | ((index: number) => string), head = "", tail = ""): string {
  const room = size - head.length - tail.length;
  const each = typeof unit === "string" ? () => unit : unit;
  const count = Math.floor(room / each(0).length);
  const body =
    typeof unit === "string" ? unit.repeat(count) : Array.from({ length: count }, (_, i) => each(i)).join("");
  return head + body.padEnd(room, "\n") + tail;
}

/** A new folder with these files. The command removes its whole temporary folder at the end. */
export function folderWith(files: Record<string, string | Uint8Array>): string {
  const dir = mkdtempSync(join(tmpdir(), "trial-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
  return dir;
}

/** A trial of a file's size. What lies past the limit is a hole in the file, so that 4 GB cost no disk. */
export function fileTrial(
  row: string,
  limit: number,
  name: string,
  content: (size: number) => string | Uint8Array,
  read: (path: string, dir: string) => unknown,
): Trial {
  async function attempt(size: number): Promise<void> {
    const dir = folderWith({ [name]: content(size > limit ? 1000 : size) });
    truncateSync(join(dir, name), size);
    await read(join(dir, name), dir);
  }
  return { row, limit, far: 4e9, says: /larger than the limit of/, attempt };
}
