import { ebcdic, type CodePage } from "../common/code-pages.ts";
import { HllxError } from "../common/errors.ts";
import { callLimits } from "./limits.ts";
import { grouped, plural, printable, trimBlanks } from "../common/text.ts";
import {
  byteLayoutOf,
  countDigits,
  countOffset,
  formatMark,
  formatOffset,
  hexOffset,
  lengthDigits,
  statedLength,
  tagBytes,
  type PartLayout,
} from "./codec-layout.ts";
import type { AreaData, BlockData, Layout } from "./layout.ts";

function damage(offset: number, problem: string): HllxError {
  return new HllxError("BAD_INPUT", `offset X'${hexOffset(offset)}': ${printable(problem)}`);
}

/** Whether bytes are a raw area. The length or the format mark is enough, so that a damaged area still counts. */
export function looksLikeArea(bytes: Uint8Array): boolean {
  const format = ebcdic("037").decode(bytes.subarray(formatOffset, countOffset));
  // A transfer as text leaves it in ASCII, which deserves a better message than YAML would give.
  const isAscii = /^\d{8}[A-Z]{4}F\d{3}$/.test(String.fromCharCode(...bytes.subarray(0, countOffset)));
  return statedLength(bytes) !== undefined || format === formatMark || isAscii;
}

/** The data in a raw area. Throws at the first damage, naming its offset. */
export function decodeArea(layout: Layout, bytes: Uint8Array, codePage: CodePage): AreaData {
  const { fixed, chains, user } = byteLayoutOf(layout);
  const codec = ebcdic(codePage);
  const textAt = (offset: number, length: number): string => codec.decode(bytes.subarray(offset, offset + length));

  /** Checks that a part is all there, and gives its tag. */
  function readHeader(at: number, what: string): { tag: string; length: number } {
    const left = bytes.length - at;
    if (left < lengthDigits + tagBytes) throw damage(at, `${what} is cut off after ${plural(left, "byte")}.`);
    const length = statedLength(bytes.subarray(at));
    if (length === undefined) {
      const isAscii = bytes.subarray(at, at + lengthDigits).every((byte) => byte >= 0x30 && byte <= 0x39);
      const found = isAscii ? "it is in ASCII. Transfer the file as binary" : `"${textAt(at, lengthDigits)}"`;
      throw damage(at, `the length of ${what} is not numeric: ${found}.`);
    }
    if (length > left) throw damage(at, `${what} is cut off after ${grouped(left)} of its ${grouped(length)} bytes.`);
    return { tag: textAt(at + lengthDigits, tagBytes), length };
  }

  function readFields(at: number, stated: number, part: PartLayout, what: string): BlockData {
    if (stated !== part.length && stated !== part.firstLength) {
      throw damage(at, `${what} gives its length as ${grouped(stated)}, but its layout has ${part.length} bytes.`);
    }
    return Object.fromEntries(
      part.fields.map(({ name, offset, length }) => [
        name,
        offset < stated ? trimBlanks(textAt(at + offset, length)) : "",
      ]),
    );
  }

  const head = readHeader(0, "the fixed area");
  if (head.tag !== fixed.tag)
    throw damage(lengthDigits, `the area is "${head.tag}", but the point takes ${fixed.tag}.`);
  const format = textAt(formatOffset, formatMark.length);
  if (format !== formatMark) throw damage(formatOffset, `the format is "${format}"; this hllx reads ${formatMark}.`);
  const data: AreaData = readFields(0, head.length, fixed, "the fixed area");
  const count = textAt(countOffset, countDigits);
  if (!/^\d+$/.test(count)) throw damage(countOffset, `the number of blocks is not numeric: "${count}".`);

  for (const { name } of chains) data[name] = [];
  let at = head.length;
  let chainIndex = 0;
  for (let number = 1; number <= Number(count); number++) {
    const what = `block ${grouped(number)} of ${grouped(Number(count))}`;
    const { tag, length } = readHeader(at, what);
    if (tag === user.tag) {
      if (number < Number(count)) throw damage(at + lengthDigits, `${what} is out of order: ${tag} must be the last.`);
      for (const [name, value] of Object.entries(readFields(at, length, user, what))) if (value) data[name] = value;
      at += length;
      break;
    }
    const index = chains.findIndex((chain) => chain.tag === tag);
    const chain = chains[index];
    if (!chain) throw damage(at + lengthDigits, `${what} has the tag "${tag}", which is not a chain of ${fixed.tag}.`);
    if (index < chainIndex) throw damage(at + lengthDigits, `${what} is out of order: ${tag} follows a later chain.`);
    if ((data[chain.name] as BlockData[]).push(readFields(at, length, chain, what)) > callLimits.chainBlocks) {
      throw damage(at, `${chain.name} is over the limit of ${grouped(callLimits.chainBlocks)} blocks.`);
    }
    chainIndex = index;
    at += length;
  }
  if (at < bytes.length)
    throw damage(at, `the area ends here, but the file has ${plural(bytes.length - at, "more byte")}.`);
  return data;
}
