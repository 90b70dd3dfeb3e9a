// Values as the bytes of COBOL items. Bytes are held in a string, one to a character.
import type { Item } from "../../areas/copybook/index.ts";

/** Stands for a character that has no byte. */
export const substitute = "\x1a";

export interface Alphabet {
  encode(text: string): string;
  decode(bytes: string): string;
}

const firstSpare = 0x80;
const spareCount = 32;

/** Latin-1. For one call, the first 32 other characters borrow the bytes of its control characters, so they come back. */
export function createAlphabet(): Alphabet {
  const borrowed: string[] = [];
  function byteOf(char: string): string {
    if (char === "€") return "\xa4";
    if (!borrowed.includes(char) && borrowed.length < spareCount) borrowed.push(char);
    return borrowed.includes(char) ? String.fromCharCode(firstSpare + borrowed.indexOf(char)) : substitute;
  }
  const charOf = (byte: string): string =>
    byte === "\xa4" ? "€" : (borrowed[byte.charCodeAt(0) - firstSpare] ?? byte);
  return {
    encode: (text) => text.replace(/[\x80-\x9f\xa4\u{100}-\u{10ffff}]/gu, byteOf),
    decode: (bytes) => bytes.replace(/[\x80-\x9f\xa4]/g, charOf),
  };
}

/** Without the blanks and low-values at its end. */
export function unpadded(bytes: string): string {
  let end = bytes.length;
  while (end > 0 && (bytes[end - 1] === " " || bytes[end - 1] === "\0")) end--;
  return bytes.slice(0, end);
}

export const sizeOf = (item: Item): number => item.size * (item.occurs ?? 1);

export function isNumeric({ usage, occurs }: Item): boolean {
  return occurs === undefined && ["zoned", "packed", "binary", "native"].includes(usage);
}

/** A digit with a sign over it, as EBCDIC shows it: 0 to 9, and then -0 to -9. */
const signedDigits = "{ABCDEFGHI}JKLMNOPQR";

const fromHex = (hex: string): string => Buffer.from(hex, "hex").toString("latin1");
export const toHex = (bytes: string): string => Buffer.from(bytes, "latin1").toString("hex");
const inOrder = ({ usage }: Item, bytes: string): string =>
  usage === "native" ? bytes.split("").reverse().join("") : bytes;

/** Undefined if the text is not a number that the item can hold. Empty text is zero. */
export function encodeNumber(item: Item, text: string): string | undefined {
  const { usage, size, scale, signed, sign } = item;
  const match = /^(?=$|.*\d)([-+]?)(\d*)(?:\.(\d*))?$/.exec(text.trim());
  if (!match) return undefined;
  const [, minus, whole = "", fraction = ""] = match;
  const places = Math.max(scale, 0);
  const [exact, unit] = [
    BigInt(`0${whole}${fraction}`) * 10n ** BigInt(places),
    10n ** BigInt(fraction.length + places - scale),
  ];
  const amount = exact / unit;
  const isNegative = minus === "-" && amount > 0n;
  if (exact % unit !== 0n || (isNegative && !signed)) return undefined;

  if (usage === "binary" || usage === "native") {
    const value = isNegative ? -amount : amount;
    const bits = BigInt.asUintN(size * 8, value);
    if ((signed ? BigInt.asIntN(size * 8, value) : bits) !== value) return undefined;
    return inOrder(item, fromHex(bits.toString(16).padStart(size * 2, "0")));
  }
  const digits = amount.toString().padStart(item.digits, "0");
  if (digits.length > item.digits) return undefined;
  if (usage === "packed") return fromHex((digits + (signed ? (isNegative ? "d" : "c") : "f")).padStart(size * 2, "0"));
  if (!signed) return digits;
  if (sign?.separate) return sign.leading ? (isNegative ? "-" : "+") + digits : digits + (isNegative ? "-" : "+");
  return digits.replace(sign?.leading ? /^./ : /.$/, (digit) =>
    signedDigits.charAt(Number(digit) + (isNegative ? 10 : 0)),
  );
}

function integerIn(item: Item, bytes: string): bigint | undefined {
  const { usage, size, signed, sign } = item;
  if (usage === "binary" || usage === "native") {
    const bits = BigInt(`0x${toHex(inOrder(item, bytes))}`);
    return signed ? BigInt.asIntN(size * 8, bits) : bits;
  }
  let text = bytes;
  if (usage === "packed") {
    const [, digits, last = ""] = /^(\d+)([a-f])$/.exec(toHex(bytes)) ?? [];
    text = `${"bd".includes(last) ? "-" : ""}${digits ?? ""}`;
  } else if (sign?.separate) {
    if (!sign.leading) text = bytes.slice(-1) + bytes.slice(0, -1);
  } else if (signed) {
    const place = sign?.leading ? 0 : size - 1;
    const index = signedDigits.indexOf(bytes.charAt(place));
    if (index >= 0) text = `${index < 10 ? "" : "-"}${bytes.slice(0, place)}${index % 10}${bytes.slice(place + 1)}`;
  }
  return /^[-+]?\d+$/.test(text) ? BigInt(text) : undefined;
}

/** Undefined if the bytes are not a number. Blanks are empty text. */
export function decodeNumber(item: Item, bytes: string): string | undefined {
  const value = integerIn(item, bytes);
  if (value === undefined) return unpadded(bytes) === "" ? "" : undefined;
  if (item.scale <= 0) return (value * 10n ** BigInt(-item.scale)).toString();
  const digits = (value < 0n ? -value : value).toString().padStart(item.scale + 1, "0");
  return `${value < 0n ? "-" : ""}${digits.slice(0, -item.scale)}.${digits.slice(-item.scale)}`;
}
