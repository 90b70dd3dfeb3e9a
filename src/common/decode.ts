import { isUtf8 } from "node:buffer";
import { ebcdic, type CodePage } from "./code-pages.ts";
import { HllxError } from "./errors.ts";
import { labelOf, readBytes, type ReadOptions } from "./read-file.ts";
import { findForeignText } from "./western-text.ts";

export interface DecodeOptions {
  /** The site's code page, for text that turns out to be EBCDIC. Defaults to 1047. */
  codePage?: CodePage;
  /** Splits EBCDIC that has no line ends into records of this length, when its size is a multiple of it. */
  recordLength?: number;
}

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252" | "ebcdic";

/** Tells the encodings apart by what the bytes themselves show. Latin-1 is read as Windows-1252, its superset. */
export function detectEncoding(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  const sample = bytes.subarray(0, 4096);
  const share = (test: (byte: number, index: number) => boolean): number => sample.filter(test).length / sample.length;
  if (share((byte, index) => byte === 0 && index % 2 === 1) > 0.3) return "utf-16le";
  if (share((byte, index) => byte === 0 && index % 2 === 0) > 0.3) return "utf-16be";
  if (isUtf8(bytes)) return "utf-8";
  // EBCDIC has its blank at X'40' and its letters and digits above X'80'; X'20' and X'0A' are rare controls.
  const asciiSpacing = share((byte) => byte === 0x20 || byte === 0x0a);
  return share((byte) => byte === 0x40 || byte > 0x80) > 0.5 && asciiSpacing < 0.02 ? "ebcdic" : "windows-1252";
}

/** The one decoder of users' files. Gives text with no byte-order mark, no end-of-file mark, and LF line ends. */
export function decodeText(bytes: Uint8Array, { codePage = "1047", recordLength }: DecodeOptions = {}): string {
  const encoding = detectEncoding(bytes);
  let text: string;
  if (encoding === "ebcdic") {
    text = ebcdic(codePage).decode(bytes).replaceAll("\x85", "\n");
    if (recordLength && text.length % recordLength === 0 && !/[\r\n]/.test(text)) {
      text = text.replace(new RegExp(`.{${recordLength}}`, "gs"), "$&\n");
    }
  } else {
    text = new TextDecoder(encoding).decode(bytes);
  }
  return (text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/\r\n?/g, "\n");
}

// Byte sequences that are common in UTF-8 and do not occur in Windows-1252 text.
const utf8Sequences = /[\xc2\xc3][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]|(?:[\xc4-\xef][\x80-\xbf]{1,2}){2}/;

/** Chinese or Japanese text can be mistaken for EBCDIC, but then decodes to far more accents and signs. */
function isGarbled(text: string): boolean {
  const sample = text.slice(0, 4096);
  const odd = sample.replace(/[\t\n -~]/g, "").length;
  return odd >= 4 && odd > sample.length / 4;
}

/** Where the text is not what its author wrote, and why. */
export function findDamage(bytes: Buffer, text: string): { index: number; problem: string } | undefined {
  const nul = text.indexOf("\0");
  if (nul >= 0) return { index: nul, problem: "holds a NUL character, so it is not text" };
  const encoding = detectEncoding(bytes);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    return {
      index: text.indexOf("\ufffd"),
      problem: "is not UTF-8, though the file starts with a UTF-8 byte-order mark",
    };
  }
  if (encoding === "ebcdic" && isGarbled(text)) {
    return { index: 0, problem: "seems to be neither UTF-8, Windows-1252 nor EBCDIC" };
  }
  if (encoding !== "windows-1252") return undefined;
  const raw = bytes.toString("latin1").replace(/\r\n/g, "\n");
  const mixed = raw.search(utf8Sequences);
  if (mixed >= 0) return { index: mixed, problem: "looks like UTF-8, but other bytes in the file are not" };
  const foreign = findForeignText(raw);
  return foreign < 0 ? undefined : { index: foreign, problem: "seems to be neither UTF-8 nor Windows-1252" };
}

/** Reads and decodes a user's text file, or standard input for `-`. */
export function readText(path: string, options: ReadOptions & DecodeOptions): string {
  return checkedText(readBytes(path, options), path, options);
}

/** Decodes a file that has been read already, and refuses one whose text is damaged. */
export function checkedText(
  bytes: Buffer,
  path: string,
  options: Omit<ReadOptions, "maxBytes"> & DecodeOptions,
): string {
  const text = decodeText(bytes, options);
  const damage = findDamage(bytes, text);
  if (!damage) return text;
  const line = text.slice(0, damage.index).split("\n").length;
  const message = `${options.label ?? labelOf(path)}:${line}: ${damage.problem}. Save it as UTF-8.`;
  throw new HllxError(options.code ?? "BAD_INPUT", message);
}
