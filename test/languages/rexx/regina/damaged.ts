// Seeded source that no one would write: the cases cut short, cut up and mixed, and plain noise.
import * as fc from "fast-check";
import { caseFiles, readCases } from "./case-file.ts";

const sources = caseFiles()
  .filter((name) => !name.startsWith("random-"))
  .flatMap(readCases)
  .map(({ source }) => source);
const tokensOf = (source: string) => source.match(/'[^']*'|[\w.]+|\S/g);
const whole = fc.constantFrom(...sources);
const token = fc.constantFrom(...new Set(sources.flatMap(tokensOf)), "\n", "'", '"', "/*", "*/", "`", "${", "\u2028");

export const truncated = fc.tuple(whole, fc.nat()).map(([source, at]) => source.slice(0, at % source.length));
export const altered = fc.tuple(whole.map(tokensOf), fc.nat(), fc.nat(2), token).map(([tokens, at, count, other]) => {
  const gaps = tokens.toSpliced(at % tokens.length, count, other).join(" ");
  return gaps.replace(/(\w) \(/g, "$1(");
});
export const jumbled = fc.array(token, { minLength: 1, maxLength: 12 }).map((tokens) => tokens.join(" "));
export const noise = fc.string({ unit: "binary-ascii", minLength: 1, maxLength: 60 });
