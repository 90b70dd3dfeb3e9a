import { HttpError } from "../errors.ts";

export const replyTypes = ["application/json", "application/xml", "text/xml"];

/**
 * Chooses the reply's type from Accept: by q value, then by the most specific range, then by order. A tie gives the first.
 */
export function replyType(accept: string | undefined, offered = replyTypes): string {
  const ranges = (accept?.trim() || "*/*").toLowerCase().split(",");
  const names = ranges.map((range) => range.split(";", 1)[0]?.trim());
  const [best] = offered
    .flatMap((type) => {
      const spellings = [type, type.replace(/\/.*/, "/*"), "*/*"];
      const vagueness = spellings.findIndex((spelling) => names.includes(spelling));
      if (vagueness < 0) return [];
      const position = names.indexOf(spellings[vagueness]);
      const weight = Number(/;\s*q\s*=\s*([\d.]+)/.exec(ranges[position] ?? "")?.[1] ?? 1);
      return weight > 0 ? [{ type, weight, vagueness, position }] : [];
    })
    .sort((a, b) => b.weight - a.weight || a.vagueness - b.vagueness || a.position - b.position);
  if (best) return best.type;
  throw new HttpError(406, "BAD_REQUEST", "Accept should allow application/json or application/xml.");
}
