// Undoes what printing does to replies: carriage control, headings, a job's log and wrapped lines.
// Every step keeps the number of lines, so that messages give the line of the user's file.
import { excerpt, grouped, plural } from "../../../common/text.ts";

export interface Listing {
  text: string;
  /** The number of columns that were removed at the left. */
  margin: number;
}

type Warn = (line: number, message: string) => void;

/** ASA carriage control: a blank, 0 and - advance one to three lines, 1 starts a page, and + overprints. */
// eslint-disable-next-line no-control-regex -- a transfer may end a file with NULs or X'1A'
const lacksControl = /(?:^|\n)[^ 01+\n\0\x1a-]/;
const recordLengths = [133, 121, 137, 81, 256];
const maxNamed = 20;

export function readListing(given: string, warn: Warn): Listing {
  const text = withLineEnds(given);
  const hasControl = !lacksControl.test(text);
  const isPrinted = hasControl || text.includes("\f") || /J E S [23] +J O B +L O G/.test(text.slice(0, 4096));
  if (!isPrinted || !text.includes("<service")) return { text: joinWrapped(given, warn), margin: 0 };
  return { text: joinWrapped(withoutOtherOutput(text, hasControl, warn), warn), margin: Number(hasControl) };
}

/** A print file that was sent in binary has padded records and no line ends. */
function withLineEnds(text: string): string {
  if (text.includes("\n")) return text;
  for (const length of recordLengths.filter((length) => text.length % length === 0)) {
    const records = text.match(new RegExp(`.{${length}}`, "gs")) ?? [];
    const padded = records.filter((record) => record.endsWith("  "));
    if (padded.length * 2 > records.length && !lacksControl.test(records.join("\n"))) return records.join("\n");
  }
  return text;
}

/** The lines of the messages, without their carriage control. The others become empty. */
function withoutOtherOutput(listing: string, hasControl: boolean, warn: Warn): string {
  let skipped = 0;
  let firstSkipped = 0;
  let previous = "";
  let closer: string | undefined;
  const lines = listing.replace(/[^\n]+/g, (record, offset: number) => {
    const line = record.slice(Number(hasControl)).replace(/^\f+/, "");
    const text = line.trim();
    const repeats = text === previous;
    previous = text;
    if (hasControl && record.startsWith("+") && (repeats || /^[_ ]*$/.test(text))) return "";
    const startsPage = record.startsWith(hasControl ? "1" : "\f");
    const isHeading = startsPage && !text.includes("<") && /\bPAGE:? +\d+$/i.test(text.slice(-30));
    if (isHeading || (!closer && text !== "" && !text.startsWith("<"))) {
      if (skipped++ === 0) firstSkipped = offset;
      return "";
    }
    for (const [mark] of text.matchAll(/<service(?=\s|$)|<\/service>|<!--|-->/g)) {
      if (mark === closer) closer = undefined;
      else if (mark === "<service") closer ??= "</service>";
      else if (mark === "<!--") closer ??= "-->";
    }
    return line;
  });
  if (skipped > 0)
    warn(lineAt(listing, firstSkipped), `skipped ${plural(skipped, "line")} of headings or other output, from here.`);
  return lines;
}

const opaque = String.raw`<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)`;
const brokenTag = new RegExp(String.raw`${opaque}|(<[\w/]{0,80}\n+[\w/]{0,80}>)`, "g");
const leaf = new RegExp(String.raw`${opaque}|<(\w+)>([^<\n]*\n[^<]*)</\1>`, "g");
const lineEndsOf = (text: string): string => text.replace(/[^\n]+/g, "");
const lineAt = (text: string, offset: number): number => lineEndsOf(text.slice(0, offset)).length + 1;

/** No value in ZMF holds a line end. A blank at the break may have been lost in the transfer, so each is reported. */
function joinWrapped(given: string, warn: Warn): string {
  const text = given.replace(brokenTag, (whole, broken?: string) => {
    if (!broken) return whole;
    const tag = broken.replaceAll("\n", "");
    return tag.startsWith("</") ? tag + lineEndsOf(broken) : lineEndsOf(broken) + tag;
  });
  let count = 0;
  let line = 0;
  const joined = text.replace(leaf, (whole, tag: string | undefined, typed: string, offset: number) => {
    if (!tag || !typed.trim().includes("\n")) return whole;
    const value = joinLines(typed.trim());
    if (count++ <= maxNamed) line = lineAt(text, offset);
    if (count <= maxNamed) {
      warn(line, `<${excerpt(tag)}> is wrapped over several lines. It was read as "${excerpt(value, 200)}": check it.`);
    }
    return `<${tag}>${value}</${tag}>${lineEndsOf(typed)}`;
  });
  if (count > maxNamed) warn(line, `wrapped values from here on were joined too: ${grouped(count - maxNamed)} more.`);
  return joined;
}

/** Blanks around a break stand for one blank. */
function joinLines(value: string): string {
  return value.replace(/\s+/g, (gap) => (!gap.includes("\n") ? gap : /[^\n]/.test(gap) ? " " : ""));
}
