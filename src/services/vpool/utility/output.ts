import { randomUUID } from "node:crypto";
import { open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Resolves when more may be written. */
export type Write = (chunk: string | Uint8Array) => Promise<void>;

interface Printer {
  /** Gives a promise, to be awaited, whenever it has gathered enough to write. */
  add(text: string): Promise<void> | undefined;
  flush(): Promise<void>;
}

const chunkChars = 32_768;

export function printerTo(write: Write): Printer {
  let gathered = "";
  function flush(): Promise<void> {
    const chunk = gathered;
    gathered = "";
    return write(chunk);
  }
  return { add: (text) => ((gathered += text).length >= chunkChars ? flush() : undefined), flush };
}

interface Spool {
  readonly write: Write;
  copyTo(write: Write): Promise<void>;
  close(): Promise<void>;
}

/** A scratch file that has no name, so that nothing is left behind. */
export async function openSpool(): Promise<Spool> {
  const path = join(tmpdir(), `hllx-sysprint-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await rm(path);
  return {
    write: (chunk) => file.appendFile(chunk),
    async copyTo(write) {
      for await (const chunk of file.createReadStream({ start: 0, autoClose: false })) await write(chunk as Buffer);
    },
    close: () => file.close(),
  };
}
