// This file may also run inside the enclave, so it imports nothing.

/** The 256 bytes of code page 037 as characters, 16 to a row. */
const base = [
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f",
  "\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f",
  "\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07",
  "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a",
  " \xa0âäàáãåçñ¢.<(+|",
  "&éêëèíîïìß!$*);¬",
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?",
  "øÉÊËÈÍÎÏÌ`:#@'=\"",
  "Øabcdefghi«»ðýþ±",
  "°jklmnopqrªºæ¸Æ¤",
  "µ~stuvwxyz¡¿ÐÝÞ®",
  "^£¥·©§¶¼½¾[]¯¨´×",
  "{ABCDEFGHI\xadôöòóõ",
  "}JKLMNOPQR¹ûüùúÿ",
  "\\÷STUVWXYZ²ÔÖÒÓÕ",
  "0123456789³ÛÜÙÚ\x9f",
].join("");

/** Where each code page differs from 037. The tests compare all of them with iconv. */
// prettier-ignore
const withoutEuro = {
  "037": {},
  "273": {
    0x43: "{", 0x4a: "Ä", 0x4f: "!", 0x59: "~", 0x5a: "Ü", 0x5f: "^", 0x63: "[", 0x6a: "ö", 0x7c: "§", 0xa1: "ß",
    0xb0: "¢", 0xb5: "@", 0xba: "¬", 0xbb: "|", 0xc0: "ä", 0xcc: "¦", 0xd0: "ü", 0xdc: "}", 0xe0: "Ö", 0xec: "\\",
    0xfc: "]",
  },
  "277": {
    0x47: "}", 0x4a: "#", 0x4f: "!", 0x5a: "¤", 0x5b: "Å", 0x5f: "^", 0x67: "$", 0x6a: "ø", 0x70: "¦", 0x7b: "Æ",
    0x7c: "Ø", 0x80: "@", 0x9c: "{", 0x9e: "[", 0x9f: "]", 0xa1: "ü", 0xb0: "¢", 0xba: "¬", 0xbb: "|", 0xc0: "æ",
    0xd0: "å", 0xdc: "~",
  },
  "278": {
    0x43: "{", 0x47: "}", 0x4a: "§", 0x4f: "!", 0x51: "`", 0x5a: "¤", 0x5b: "Å", 0x5f: "^", 0x63: "#", 0x67: "$",
    0x6a: "ö", 0x71: "\\", 0x79: "é", 0x7b: "Ä", 0x7c: "Ö", 0x9f: "]", 0xa1: "ü", 0xb0: "¢", 0xb5: "[", 0xba: "¬",
    0xbb: "|", 0xc0: "ä", 0xcc: "¦", 0xd0: "å", 0xdc: "~", 0xe0: "É", 0xec: "@",
  },
  "280": {
    0x44: "{", 0x48: "\\", 0x4a: "°", 0x4f: "!", 0x51: "]", 0x54: "}", 0x58: "~", 0x5a: "é", 0x5f: "^", 0x6a: "ò",
    0x79: "ù", 0x7b: "£", 0x7c: "§", 0x90: "[", 0xa1: "ì", 0xb0: "¢", 0xb1: "#", 0xb5: "@", 0xba: "¬", 0xbb: "|",
    0xc0: "à", 0xcd: "¦", 0xd0: "è", 0xdd: "`", 0xe0: "ç",
  },
  "284": {
    0x49: "¦", 0x4a: "[", 0x5a: "]", 0x69: "#", 0x6a: "ñ", 0x7b: "Ñ", 0xa1: "¨", 0xb0: "¢", 0xba: "^", 0xbb: "!",
    0xbd: "~",
  },
  "285": {
    0x4a: "$", 0x5b: "£", 0xa1: "‾", 0xb0: "¢", 0xb1: "[", 0xba: "^", 0xbc: "~",
  },
  "297": {
    0x44: "@", 0x48: "\\", 0x4a: "°", 0x4f: "!", 0x51: "{", 0x54: "}", 0x5a: "§", 0x5f: "^", 0x6a: "ù", 0x79: "µ",
    0x7b: "£", 0x7c: "à", 0x90: "[", 0xa0: "`", 0xa1: "¨", 0xb0: "¢", 0xb1: "#", 0xb5: "]", 0xba: "¬", 0xbb: "|",
    0xbd: "~", 0xc0: "é", 0xd0: "è", 0xdd: "¦", 0xe0: "ç",
  },
  "500": {
    0x4a: "[", 0x4f: "!", 0x5a: "]", 0x5f: "^", 0xb0: "¢", 0xba: "¬", 0xbb: "|",
  },
  "1047": {
    0x5f: "^", 0xad: "[", 0xb0: "¬", 0xba: "Ý", 0xbb: "¨", 0xbd: "]",
  },
} satisfies Record<string, Record<number, string>>;

const differences = {
  ...withoutEuro,
  "1140": { 0x9f: "€" },
  "1141": { ...withoutEuro["273"], 0x9f: "€" },
  "1142": { ...withoutEuro["277"], 0x5a: "€" },
  "1143": { ...withoutEuro["278"], 0x5a: "€" },
  "1144": { ...withoutEuro["280"], 0x9f: "€" },
  "1145": { ...withoutEuro["284"], 0x9f: "€" },
  "1146": { ...withoutEuro["285"], 0x9f: "€", 0xa1: "¯" },
  "1147": { ...withoutEuro["297"], 0x9f: "€" },
  "1148": { ...withoutEuro["500"], 0x9f: "€" },
};

export type CodePage = keyof typeof differences;
export const codePages = (Object.keys(differences) as CodePage[]).sort((a, b) => Number(a) - Number(b));

/** A code page's number as we write it: 037 for `37`, `IBM-037` and `cp037`. */
export function codePageNumber(typed: string): string {
  return typed.trim().replace(/^(?:ibm|cp)?-?0*(\d+)$/i, (_, digits: string) => digits.padStart(3, "0"));
}

/** The character that each byte stands for, as a string of 256. */
export function charactersOf(codePage: CodePage): string {
  const changed: Record<number, string> = differences[codePage];
  return Array.from(base, (char, byte) => changed[byte] ?? char).join("");
}

/** The byte that EBCDIC uses for a character it lacks. */
const substitute = 0x3f;

export interface Ebcdic {
  decode(bytes: Uint8Array): string;
  /** One byte for each character; a character that the code page lacks becomes X'3F'. */
  encode(text: string): Uint8Array;
  has(char: string): boolean;
}

const codecs = new Map<CodePage, Ebcdic>();

export function ebcdic(codePage: CodePage): Ebcdic {
  let codec = codecs.get(codePage);
  if (!codec) {
    const chars = charactersOf(codePage);
    const bytes = new Map(Array.from(chars, (char, byte) => [char, byte]));
    codec = {
      decode: (input) => Array.from(input, (byte) => chars.charAt(byte)).join(""),
      encode: (text) => Uint8Array.from(text, (char) => bytes.get(char) ?? substitute),
      has: (char) => bytes.has(char),
    };
    codecs.set(codePage, codec);
  }
  return codec;
}
