// The body of a frame is a list of parts: each a length in four bytes, and that many bytes. Numbers are decimal text.
// Here a part is a string with one character for each byte.
//
// To the process:
//   S  start: date and time, random seed, most bytes of output, whether to count lines, most blocks in a chain, the area
//   R  reply to a call: return code, number of changes, and for each: parameter, whether it is a number, value
// From the process, each after the file and line of its statement:
//   O  output: bytes
//   C  call of a module or a file verb: name, and for each parameter its number (or nothing) and its bytes
//   N  counts: file, line and count of each line that ran
//   E  end: RETURN-CODE and the area
//   F  failure: reason and detail
import type { FailureCode } from "../../../areas/result.ts";

export type Part = string | number;

export function bodyOf(parts: readonly Part[]): Buffer {
  const texts = parts.map(String);
  const body = Buffer.allocUnsafe(texts.reduce((size, text) => size + 4 + text.length, 0));
  let at = 0;
  for (const text of texts) {
    at = body.writeUInt32LE(text.length, at);
    at += body.write(text, at, "latin1");
  }
  return body;
}

/** Ends the call as failed. */
export class CallFailure extends Error {
  readonly code: FailureCode;
  /** Set if the place is not that of the statement which was running. */
  override readonly stack: string;

  constructor(code: FailureCode, message: string, stack = "") {
    super(message);
    this.code = code;
    this.stack = stack;
  }
}

/** The exit shares its memory with the driver, so any message may be wrong. */
export function damaged(): CallFailure {
  return new CallFailure("BAD_RESULT", "the exit has overwritten storage that is not its own. Check its pointers.");
}

export class Parts {
  readonly #body: Buffer;
  #at = 0;

  constructor(body: Buffer) {
    this.#body = body;
  }

  get hasMore(): boolean {
    return this.#at < this.#body.length;
  }

  text(): string {
    const start = this.#at + 4;
    if (start > this.#body.length) throw damaged();
    this.#at = start + this.#body.readUInt32LE(this.#at);
    if (this.#at > this.#body.length) throw damaged();
    return this.#body.toString("latin1", start, this.#at);
  }

  number(): number {
    const text = this.text();
    if (!/^-?\d{1,19}$/.test(text)) throw damaged();
    return Number(text);
  }
}
