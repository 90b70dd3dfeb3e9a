// What an elementary item holds and how many bytes it takes, from its picture and usage.
import { excerpt } from "../../common/text.ts";
import type { Entry, Sign } from "./entries.ts";

/** `binary` is big-endian, and `native` (COMP-5) is in the machine's order. */
export type Usage = "group" | "text" | "zoned" | "packed" | "binary" | "native" | "float" | "pointer" | "other";

export interface Representation {
  readonly usage: Usage;
  /** In bytes, of one occurrence. */
  readonly size: number;
  /** The number of 9s in a number's picture, and otherwise 0. */
  readonly digits: number;
  /** The value is the stored digits divided by ten to this power. */
  readonly scale: number;
  readonly signed: boolean;
  /** A zoned number's SIGN clause. */
  readonly sign?: Sign;
}

export const notNumeric = { digits: 0, scale: 0, signed: false } as const;
const symbolPattern = /(CR|DB|[ABEGNPSVXZ90/,.+*$-])(?:\((0*[1-9]\d{0,8})\))?/gy;

export function representationOf(
  { name, picture, usage = "display", sign }: Entry,
  pointerBytes: number,
  fail: (text: string) => never,
): Representation {
  const withoutPicture: Partial<Record<typeof usage, [Usage, number]>> = {
    single: ["float", 4],
    double: ["float", 8],
    pointer: ["pointer", pointerBytes],
    functionPointer: ["other", pointerBytes],
    procedurePointer: ["other", 8],
    index: ["other", 4],
  };
  const fixed = withoutPicture[usage];
  if (fixed && picture) fail(`${name} cannot have a picture with its usage.`);
  if (fixed) return { usage: fixed[0], size: fixed[1], ...notNumeric };
  if (!picture) fail(`${name} has neither a picture nor items under it.`);

  const runs = [...picture.matchAll(symbolPattern)];
  const invalid = (): never => fail(`"${excerpt(picture)}" is not a valid picture, in ${name}.`);
  if (runs.map(([text]) => text).join("") !== picture) invalid();
  const count = (symbols: RegExp, among = runs): number =>
    among.reduce((sum, [, symbol = "", times = 1]) => sum + (symbols.test(symbol) ? symbol.length * +times : 0), 0);
  const shape = runs.map(([, symbol]) => symbol).join("");
  const positions = count(/[^SVP]/);
  const numeric = /^S?(?:9+V?9*|V9+|V?P+9+|9+P+V?)$/.test(shape);
  if (!numeric && (positions === 0 || shape.includes("S") || /^[9VP]+$/.test(shape))) invalid();
  if (usage === "national" || /[NG]/.test(shape)) return { usage: "other", size: positions * 2, ...notNumeric };
  if (!numeric) {
    if (usage !== "display")
      fail(`${name} is a binary or packed number, so its picture cannot be ${excerpt(picture)}.`);
    return { usage: "text", size: positions, ...notNumeric };
  }

  const digits = positions;
  const afterPoint = shape.includes("V") ? count(/9/, runs.slice(shape.indexOf("V"))) : 0;
  const scale = shape.includes("P9") ? digits + count(/P/) : afterPoint - count(/P/);
  const number = { digits, scale, signed: shape.startsWith("S") };
  const isBinary = usage === "binary" || usage === "native";
  const most = isBinary ? 18 : 31;
  if (digits > most) fail(`${name} has ${digits} digits, and a number of its usage may have ${most}.`);
  // GnuCOBOL, unlike z/OS, keeps the smallest COMP-5 numbers in one byte.
  if (usage === "native" && digits <= 2 && pointerBytes === 8) return { usage, size: 1, ...number };
  if (isBinary) return { usage, size: digits <= 4 ? 2 : digits <= 9 ? 4 : 8, ...number };
  if (usage === "packed") return { usage, size: Math.floor(digits / 2) + 1, ...number };
  if (!number.signed || !sign) return { usage: "zoned", size: digits, ...number };
  return { usage: "zoned", size: digits + Number(sign.separate), ...number, sign };
}
