/** Where a line of generated code comes from: an index into the sources, and a line counted from 1. */
export type Origin = readonly [source: number, line: number] | undefined;

const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The variable-length base 64 of source maps: the sign in the lowest bit, five bits to a digit. */
function encode(number: number): string {
  let text = "";
  let rest = Math.abs(number) * 2 + (number < 0 ? 1 : 0);
  for (; rest >= 32; rest >>>= 5) text += digits.charAt((rest & 31) + 32);
  return text + digits.charAt(rest);
}

/** A source map of whole lines. */
export function lineMap(sources: readonly { name: string; text: string }[], origins: readonly Origin[]): string {
  let [lastSource, lastLine] = [0, 1];
  const mappings = origins.map((origin) => {
    if (!origin) return "";
    const segment = [0, origin[0] - lastSource, origin[1] - lastLine, 0].map(encode).join("");
    [lastSource, lastLine] = origin;
    return segment;
  });
  return JSON.stringify({
    version: 3,
    sources: sources.map(({ name }) => name.replaceAll("%", "%25")),
    sourcesContent: sources.map(({ text }) => text),
    names: [],
    mappings: mappings.join(";"),
  });
}
