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
const controlled = /^(?:[ 01+-]|$)/;
const recordLengths = [133, 121, 137, 81, 256];
const maxNamed = 20;

export function readListing(given: string, warn: Warn): Listing {
  const records = recordsOf(given);
  const hasControl = records.every((record) => controlled.test(record));
  const isPrinted = hasControl || given.includes("\f") || /J E S [23] +J O B +L O G/.test(given.slice(0, 4096));
  if (!isPrinted || !given.includes("<service")) return { text: joinWrapped(given, warn), margin: 0 };
  const lines = withoutOtherOutput(records, hasControl, warn);
  return { text: joinWrapped(lines.join("\n"), warn), margin: Number(hasControl) };
}

/** A print file that was sent in binary has padded records and no line ends. */
function recordsOf(text: string): string[] {
  // eslint-disable-next-line no-control-regex -- a file may end with these
  if (text.includes("\n")) return text.split("\n").map((record) => record.replace(/^[\x1a\0]+$/, ""));
  for (const length of recordLengths.filter((length) => text.length % length === 0)) {
    const records = text.match(new RegExp(`.{${length}}`, "gs")) ?? [];
    const padded = records.filter((record) => record.endsWith("  "));
    if (padded.length * 2 > records.length && records.every((record) => controlled.test(record))) return records;
  }
  return [text];
}

/** The lines of the messages, without their carriage control. The others become empty. */
function withoutOtherOutput(records: string[], hasControl: boolean, warn: Warn): string[] {
  const skipped: number[] = [];
  let closer: string | undefined;
  const lines = records.map((record, i) => {
    const line = record.slice(Number(hasControl)).replace(/^\f+/, "");
    const text = line.trim();
    const overprints = hasControl && record.startsWith("+");
    if (overprints && (text === records[i - 1]?.slice(1).trim() || /^[_ ]*$/.test(text))) return "";
    const startsPage = record.startsWith(hasControl ? "1" : "\f");
    const isHeading = startsPage && !text.includes("<") && /\bPAGE:? +\d+$/i.test(text.slice(-30));
    if (isHeading || (!closer && text !== "" && !text.startsWith("<"))) {
      skipped.push(i + 1);
      return "";
    }
    for (const [mark] of text.matchAll(/<service(?=\s|$)|<\/service>|<!--|-->/g)) {
      if (mark === closer) closer = undefined;
      else if (mark === "<service") closer ??= "</service>";
      else if (mark === "<!--") closer ??= "-->";
    }
    return line;
  });
  if (skipped[0]) warn(skipped[0], `skipped ${plural(skipped.length, "line")} of headings or other output, from here.`);
  return lines;
}

const opaque = String.raw`<!\[CDATA\[[^]*?(?:\]\]>|$)|<!--[^]*?(?:-->|$)`;
const brokenTag = new RegExp(String.raw`${opaque}|(<[\w/]{0,80}\n+[\w/]{0,80}>)`, "g");
const leaf = new RegExp(String.raw`${opaque}|<(\w+)>([^<]*)</\1>`, "g");
const lineEndsOf = (text: string): string => text.replace(/[^\n]+/g, "");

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
    if (count++ <= maxNamed) line = lineEndsOf(text.slice(0, offset)).length + 1;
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
