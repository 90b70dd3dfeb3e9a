import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, relative } from "node:path";
import { checkedText, detectEncoding, type DecodeOptions } from "./decode.ts";
import { HllxError, messageOf } from "./errors.ts";
import { readBytes } from "./read-file.ts";
import { grouped } from "./text.ts";

export interface EditOptions extends Pick<DecodeOptions, "codePage"> {
  /** Messages name the file from this folder. */
  dir: string;
  maxBytes: number;
}

/** One of the user's YAML files, which need not exist, and which is replaced whole or not at all. */
export class EditableFile {
  readonly label: string;
  /** Absent when there is no such file. */
  readonly text: string | undefined;
  readonly #path: string;
  readonly #maxBytes: number;
  readonly #bytes: Buffer | undefined;

  constructor(path: string, { dir, codePage, maxBytes }: EditOptions) {
    this.#maxBytes = maxBytes;
    this.label = relative(dir, path);
    const exists = fs.existsSync(path);
    this.#path = exists ? fs.realpathSync(path) : path;
    const options = { label: this.label, codePage, maxBytes, code: "BAD_CONFIG" } as const;
    this.#bytes = exists ? readBytes(path, options) : undefined;
    this.text = this.#bytes && checkedText(this.#bytes, path, options);
  }

  /** Keeps the file's permissions, its line ends and, where that is Unicode, its encoding. */
  save(text: string): void {
    const bytes = encodeLike(this.#bytes ?? Buffer.alloc(0), text);
    if (bytes.length > this.#maxBytes) {
      throw new HllxError("BAD_INPUT", `${this.label} would pass the limit of ${grouped(this.#maxBytes)} bytes.`);
    }
    const temporary = `${this.#path}.${randomUUID()}.tmp`;
    try {
      fs.mkdirSync(dirname(this.#path), { recursive: true });
      if (this.#bytes) fs.accessSync(this.#path, fs.constants.W_OK);
      fs.writeFileSync(temporary, bytes, { flush: true });
      if (this.#bytes) fs.chmodSync(temporary, fs.statSync(this.#path).mode);
      const unchanged = this.#bytes ? this.#bytes.equals(fs.readFileSync(this.#path)) : !fs.existsSync(this.#path);
      if (!unchanged) throw new Error("something else changed it meanwhile. Run the command again.");
      fs.renameSync(temporary, this.#path);
    } catch (cause) {
      if (fs.existsSync(temporary)) fs.rmSync(temporary);
      throw new HllxError("BAD_STATE", `${this.label} was not written: ${messageOf(cause)}`, { cause });
    }
  }
}

function encodeLike(old: Buffer, text: string): Buffer {
  const lines = old.includes("\r") ? text.replaceAll("\n", "\r\n") : text;
  const encoding = detectEncoding(old);
  if (!encoding.startsWith("utf-16")) return Buffer.from(old.indexOf("\ufeff") === 0 ? `\ufeff${lines}` : lines);
  const wide = Buffer.from(`\ufeff${lines}`, "utf16le");
  return encoding === "utf-16le" ? wide : wide.swap16();
}
