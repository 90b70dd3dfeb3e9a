// An area's data as bytes in the site's code page. This also runs in a browser, so it imports nothing of Node's.
import { charactersOf, type CodePage } from "../common/code-pages.ts";
import { firstChars, plural, printable } from "../common/text.ts";
import { byteLayoutOf, countDigits, formatMark, lengthDigits, type PartLayout } from "./codec-layout.ts";
import type { AreaData, BlockData, Layout } from "./layout.ts";

const blank = 0x40;
const substitute = 0x3f;

interface Encoding {
  /** By code point; -1 where the code page lacks the character. */
  bytes: Int16Array;
  lacking: RegExp;
}

const encodings = new Map<CodePage, Encoding>();

/** Lookup tables, because this runs on every call and `ebcdic` allocates an array for each text. */
function encodingOf(codePage: CodePage): Encoding {
  let encoding = encodings.get(codePage);
  if (!encoding) {
    const codes = Array.from(charactersOf(codePage), (char) => char.charCodeAt(0));
    const bytes = new Int16Array(Math.max(...codes) + 1).fill(-1);
    codes.forEach((code, byte) => (bytes[code] = byte));
    const held = codes.map((code) => `\\u{${code.toString(16)}}`).join("");
    encodings.set(codePage, (encoding = { bytes, lacking: new RegExp(`[^${held}]`, "u") }));
  }
  return encoding;
}

function put(target: Uint8Array, offset: number, text: string, { bytes }: Encoding): void {
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i) ?? 0;
    if (code > 0xffff) i++;
    const byte = bytes[code] ?? -1;
    target[offset++] = byte < 0 ? substitute : byte;
  }
}

const digits = (value: number, count: number): string => String(value).padStart(count, "0");

function encodePart(part: PartLayout, restOfHeader: string, values: AreaData, encoding: Encoding): Uint8Array {
  const bytes = new Uint8Array(part.length).fill(blank);
  put(bytes, 0, digits(part.length, lengthDigits) + part.tag + restOfHeader, encoding);
  for (const { name, offset, length } of part.fields) {
    put(bytes, offset, firstChars((values[name] ?? "") as string, length), encoding);
  }
  return bytes;
}

const blocksOf = (data: AreaData, chain: PartLayout): BlockData[] => (data[chain.name] ?? []) as BlockData[];

interface Part {
  /** The chain that a block belongs to, and its number there, from 1. The fixed area has neither. */
  block?: { chain: string; number: number };
  bytes: Uint8Array;
}

/** The fixed area and then each block. One at a time, since padding can make them far larger than the data. */
export function* encodeParts(layout: Layout, data: AreaData, codePage: CodePage): Generator<Part> {
  const { fixed, chains, user } = byteLayoutOf(layout);
  const encoding = encodingOf(codePage);
  const hasUserBlock = user.fields.some(({ name }) => data[name]);
  const count = chains.reduce((sum, chain) => sum + blocksOf(data, chain).length, Number(hasUserBlock));
  yield { bytes: encodePart(fixed, formatMark + digits(count, countDigits), data, encoding) };
  for (const chain of chains) {
    let number = 0;
    for (const block of blocksOf(data, chain)) {
      yield { block: { chain: chain.name, number: ++number }, bytes: encodePart(chain, "", block, encoding) };
    }
  }
  if (hasUserBlock) yield { block: { chain: user.name, number: 1 }, bytes: encodePart(user, "", data, encoding) };
}

function hasMatch(data: AreaData, pattern: RegExp): boolean {
  for (const name in data) {
    const value = data[name];
    if (!value) continue;
    if (typeof value === "string" ? pattern.test(value) : value.some((block) => hasMatch(block, pattern))) return true;
  }
  return false;
}

/** One warning for all the characters in these versions of an area that its code page lacks; none if it has them. */
export function codePageWarnings(layout: Layout, versions: readonly AreaData[], codePage: CodePage): string[] {
  const { lacking } = encodingOf(codePage);
  const affected = [...new Set(versions)].filter((data) => hasMatch(data, lacking));
  if (affected.length === 0) return [];
  const { fixed, chains, user } = byteLayoutOf(layout);
  const places = new Set<string>();
  let first: string | undefined;

  function search(part: PartLayout, values: AreaData, number?: number): void {
    for (const { name } of part.fields) {
      const found = values[name] ? lacking.exec(values[name] as string) : null;
      if (!found) continue;
      first ??= found[0];
      const unit = part.fields.length === 1 ? `${part.name} line` : `${name} in ${part.name} block`;
      places.add(number === undefined ? name : `${unit} ${number}`);
    }
  }
  for (const data of affected) {
    search(fixed, data);
    search(user, data);
    for (const chain of chains) blocksOf(data, chain).forEach((block, index) => search(chain, block, index + 1));
  }
  if (first === undefined) return [];

  const [place] = places;
  const code = (first.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const others = places.size > 1 ? `, and characters in ${plural(places.size - 1, "more field")}` : "";
  return [
    `Code page ${codePage} lacks "${printable(first)}" (U+${code}) in ${place}${others}. ` +
      "The data keeps such characters; a dump shows them as X'3F'.",
  ];
}
