import { plural, printable } from "../../../common/text.ts";
import { columns } from "../../terminal.ts";
import type { Findings } from "./plan.ts";

/** Whether `short` begins as `long` does and has its other letters in order, as TITL and RQNM do for their words. */
function abbreviates(short: string, long: string): boolean {
  const words = long.split(/(?=[A-Z])/).map((word) => word.toLowerCase());
  return words.some((_, first) => {
    const text = words.slice(first).join("");
    let at = 0;
    return text[0] === short[0] && Array.from(short).every((letter) => (at = text.indexOf(letter, at) + 1) > 0);
  });
}

/** Those of the missing fields that an added one may be, by its name. They must be in the same record. */
function guesses(ours: string, missing: readonly string[]): string[] {
  const split = (label: string): [string, string] => [
    label.slice(0, label.indexOf(".") + 1),
    label.replace(/.*\./, ""),
  ];
  const [chain, name] = split(ours);
  return missing.filter((other) => split(other)[0] === chain && abbreviates(name.toLowerCase(), split(other)[1]));
}

function wrapped(names: readonly string[]): string[] {
  return (`${names.join(", ")} `.match(/\S.{0,96}(?= )|\S+/g) ?? []).map((line) => `  ${line}`);
}

/** Whether a field may have been added that is one of ours under another name. */
export const isInDoubt = ({ added, missing }: Findings): boolean => added.length > 0 && missing.length > 0;

export function reportLines(findings: Findings, file: string): string[] {
  const { matched, resized, added, leftOut, missing } = findings;
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? ["", title, ...lines] : []);
  const table = (rows: string[][]): string[] => columns(rows).map((line) => `  ${line}`.trimEnd());
  const addedRows = added.map(({ theirs, ours, length }) => {
    const alike = length === undefined ? [] : guesses(ours, missing).slice(0, 3);
    const size = length === undefined ? "chain" : plural(length, "character");
    return [theirs, ours, size, alike.length > 0 ? `Is it ${alike.join(" or ")}?` : ""];
  });
  const advice = [
    "  If one of these is there under another name, run this again with --match THEIRS=OURS.",
    "  OURS is a field, a chain, or CHAIN.FIELD. Until then a COBOL exit neither sees nor sets it.",
  ];
  return [
    `${file}: ${matched.length} matched, ${added.length} added, ${leftOut.length} left out.`,
    ...section(
      "Lengths taken from the copybook:",
      table(resized.map(({ theirs, ours, from, to }) => [theirs, ours, `${to}, was ${from}`])),
    ),
    ...section("Not known here, so added as your site's own:", table(addedRows)),
    ...section(
      "Left out:",
      leftOut.map(({ theirs, line, reason }) => `  ${file}:${line}: ${theirs}: ${reason}.`),
    ),
    ...section("Not found in the copybook:", missing.length > 0 ? [...wrapped(missing), "", ...advice] : []),
  ].map(printable);
}
