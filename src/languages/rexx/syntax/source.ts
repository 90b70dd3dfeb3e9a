import { withoutSequenceNumbers } from "../../../common/sequence-numbers.ts";

const recordLength = 80;

/** The lines of an exec as its author saw them in the editor: one for each record, without sequence numbers. */
export function sourceLines(text: string): string[] {
  // "Â¬" is a UTF-8 "¬" that was converted twice. It is fixed first, as it shifts the columns.
  const lines = splitRecords(text.replace(/^\ufeff/, "").replace(/Â(?=[¬¦])/g, ""));
  return withoutSequenceNumbers(lines, "/*");
}

function splitRecords(text: string): string[] {
  const lines = text.split(/\r\n?|[\n\x85]/);
  if (lines.at(-1) === "") lines.pop();
  const [only] = lines;
  if (only === undefined || lines.length > 1) return lines;
  // z/OS UNIX ends a line with NEL, which reads as an ellipsis in Windows-1252.
  if (only.endsWith("…")) return only.slice(0, -1).split("…");
  if (only.length % recordLength !== 0 || !only.trimStart().startsWith("/*")) return lines;
  const records = only.match(new RegExp(`.{${recordLength}}`, "gs")) ?? [];
  return records.every((record) => /( {2}|\d{8})$/.test(record)) ? records : lines;
}
