// Data areas as offset, hex and characters. This also runs in a browser, so it imports nothing of Node's.
import { byteLayoutOf, hexOffset, lengthDigits, statedLength, tagBytes } from "../areas/codec-layout.ts";
import { encodeParts } from "../areas/codec.ts";
import type { AreaData, Layout } from "../areas/layout.ts";
import { charactersOf, ebcdic, type CodePage } from "../common/code-pages.ts";
import { plural } from "../common/text.ts";

const lineBytes = 32;
const hexWidth = lineBytes * 2 + lineBytes / 4;
/** As in ZMF, for a part whose length is not numeric. */
const defaultBytes = 256;
/** A damaged area can claim a million tiny parts. */
const maxRawParts = 1000;

const hexDigits = Array.from("0123456789ABCDEF", (digit) => digit.charCodeAt(0));
const glyphTables = new Map<CodePage, number[]>();

/** The character code that shows each byte: a dot for control and invisible characters. */
function glyphsOf(codePage: CodePage): number[] {
  let glyphs = glyphTables.get(codePage);
  if (!glyphs) {
    glyphs = Array.from(charactersOf(codePage).replace(/[\p{Cc}\xa0\xad]/gu, "."), (char) => char.charCodeAt(0));
    glyphTables.set(codePage, glyphs);
  }
  return glyphs;
}

/** Character codes make one flat string, which is several times quicker than joining 64 pieces. */
function dumpLine(bytes: Uint8Array, start: number, glyphs: readonly number[]): string {
  const count = Math.min(lineBytes, bytes.length - start);
  const codes = new Array<number>(hexWidth + 2 + count).fill(32);
  for (let i = 0; i < count; i++) {
    const byte = bytes[start + i] ?? 0;
    const column = i * 2 + (i >> 2);
    codes[column] = hexDigits[byte >> 4] ?? 0;
    codes[column + 1] = hexDigits[byte & 15] ?? 0;
    codes[hexWidth + 2 + i] = glyphs[byte] ?? 0;
  }
  codes[hexWidth + 1] = 42;
  return `  +${hexOffset(start)}  ${String.fromCharCode(...codes)}*`;
}

function repeatsLineAbove(bytes: Uint8Array, start: number): boolean {
  if (start === 0 || start + lineBytes > bytes.length) return false;
  for (let i = start; i < start + lineBytes; i++) if (bytes[i] !== bytes[i - lineBytes]) return false;
  return true;
}

/** The offset at which the all-blank lines that begin at `start` end. */
function endOfBlanks(bytes: Uint8Array, start: number): number {
  let end = start;
  while (bytes[end] === 0x40) end++;
  return end === bytes.length ? end : end - (end % lineBytes);
}

function dumpBytes(lines: string[], bytes: Uint8Array, glyphs: readonly number[]): void {
  for (let start = 0; start < bytes.length;) {
    let end = endOfBlanks(bytes, start);
    const what = end > start ? "all blanks (40)" : "same as above";
    if (end === start) while (repeatsLineAbove(bytes, end)) end += lineBytes;
    // Folding a single line would save nothing.
    const folds = end - start > lineBytes;
    lines.push(folds ? `  +${hexOffset(start)}  to +${hexOffset(end - 1)} ${what}` : dumpLine(bytes, start, glyphs));
    start = folds ? end : start + lineBytes;
  }
}

/**
 * The dump of an area's data: a heading and the bytes for the fixed area, and for each block. Control characters
 * become dots.
 */
export function dumpArea(layout: Layout, data: AreaData, codePage: CodePage): string[] {
  const glyphs = glyphsOf(codePage);
  const lines: string[] = [];
  for (const { block, bytes } of encodeParts(layout, data, codePage)) {
    const name = block ? `${block.chain} block ${block.number}` : `${layout.area} fixed area`;
    lines.push(`${name}, ${plural(bytes.length, "byte")}`);
    dumpBytes(lines, bytes, glyphs);
  }
  return lines;
}

/** The dump of a raw area that may be damaged. Each part's size is taken from the length with which it begins. */
export function dumpRaw(layout: Layout, bytes: Uint8Array, codePage: CodePage): string[] {
  const { chains, user } = byteLayoutOf(layout);
  const lines: string[] = [];
  const counts = new Map<string, number>();

  function nameBlock(block: Uint8Array): string {
    const tag = ebcdic(codePage).decode(block.subarray(lengthDigits, lengthDigits + tagBytes));
    const name = [...chains, user].find((chain) => chain.tag === tag)?.name ?? "Unknown";
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return `${name} block ${counts.get(name)}`;
  }

  let at = 0;
  for (let parts = 0; at < bytes.length && parts < maxRawParts; parts++) {
    const rest = bytes.subarray(at);
    const stated = statedLength(rest);
    // A length that does not cover its own digits would show nothing of what is wrong.
    const usable = stated !== undefined && stated >= lengthDigits;
    const part = rest.subarray(0, usable ? stated : defaultBytes);
    let note = "";
    if (!usable) note = ` (its length is ${stated ?? "not numeric"}, so up to ${defaultBytes} are shown)`;
    else if (stated > part.length) note = ` (cut off: its length is ${stated})`;
    const name = at === 0 ? `${layout.area} fixed area` : `${nameBlock(rest)} at X'${hexOffset(at)}'`;
    lines.push(`${name}, ${plural(part.length, "byte")}${note}`);
    dumpBytes(lines, part, glyphsOf(codePage));
    at += part.length;
    if (!usable) break;
  }
  if (at < bytes.length) lines.push(`${plural(bytes.length - at, "more byte")} not shown`);
  return lines.length > 0 ? lines : ["No bytes"];
}
