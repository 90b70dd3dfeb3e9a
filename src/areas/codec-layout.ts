// Where each field lies in an area's bytes. docs/reference/trace-format.md describes the format, which is this project's own.
import type { Layout } from "./layout.ts";
import { userFieldsOf } from "./user-fields.ts";

/** Every part of an area begins with its own length, in this many digits, and then a tag that says what it is. */
export const lengthDigits = 8;
export const tagBytes = 4;
/** The fixed area goes on with the format's version, and the number of blocks that follow it. */
export const formatMark = "F001";
export const countDigits = 8;
export const formatOffset = lengthDigits + tagBytes;
export const countOffset = formatOffset + formatMark.length;

export interface FieldPosition {
  readonly name: string;
  readonly offset: number;
  readonly length: number;
}

/** The fixed area, or any one block of a chain. */
export interface PartLayout {
  /** The area's name or the chain's. */
  readonly name: string;
  readonly tag: string;
  readonly length: number;
  /** Its length in the first release, whose raw areas end each part there. */
  readonly firstLength: number;
  readonly fields: readonly FieldPosition[];
}

interface ByteLayout {
  readonly fixed: PartLayout;
  readonly chains: readonly PartLayout[];
  /** The last block. An area has it only when a user field has a value. */
  readonly user: PartLayout;
}

function placeFields(name: string, tag: string, headerBytes: number, fields: Layout["fields"]): PartLayout {
  const places: FieldPosition[] = [];
  let offset = headerBytes;
  let firstLength = headerBytes;
  for (const [field, { length, later }] of Object.entries(fields)) {
    places.push({ name: field, offset, length });
    offset += length;
    if (!later) firstLength = offset;
  }
  return { name, tag, length: offset, firstLength, fields: places };
}

/** VB01 to VB99, and then V100. */
const chainTag = (index: number): string =>
  String(index + 1)
    .padStart(2, "0")
    .padStart(tagBytes, "VB");

const known = new WeakMap<Layout, ByteLayout>();

export function byteLayoutOf(layout: Layout): ByteLayout {
  let bytes = known.get(layout);
  if (!bytes) {
    bytes = {
      fixed: placeFields(layout.area, layout.area, countOffset + countDigits, layout.fields),
      chains: Object.entries(layout.chains).map(([name, { fields }], index) =>
        placeFields(name, chainTag(index), lengthDigits + tagBytes, fields),
      ),
      user: placeFields("User fields", "USER", lengthDigits + tagBytes, userFieldsOf(layout)),
    };
    known.set(layout, bytes);
  }
  return bytes;
}

/** The length with which a part begins, or undefined if that is not numeric. Digits are the same in all code pages. */
export function statedLength(part: Uint8Array): number | undefined {
  const digits = part.subarray(0, lengthDigits);
  if (digits.length < lengthDigits || digits.some((byte) => byte < 0xf0 || byte > 0xf9)) return undefined;
  return digits.reduce((length, byte) => length * 10 + byte - 0xf0, 0);
}

/** An offset as dumps, messages and the reference page show it. */
export function hexOffset(offset: number): string {
  return offset.toString(16).toUpperCase().padStart(4, "0");
}
