// Recognizes files that were given to the wrong command, so that the error can say what they are.
import { isJcl } from "./jcl/index.ts";

const separators = [",", ";", "\t", "|"];

/** Whether a line is a row of a table: fields that are quoted or plain, and not markup, JSON or a sentence. */
export function isCsvRow(line: string): boolean {
  const row = line.slice(0, 1000).trim();
  if (/^"?sep=./i.test(row)) return true;
  const fields = row.replace(/"[^"]*"/g, "x");
  return (
    /^[\p{L}\p{N}][^<>{}=:"]*$/u.test(fields) && !/[.,]$/.test(fields) && separators.some((s) => fields.includes(s))
  );
}

/** What a text that is not XML seems to be, as in "this is CSV". */
export function otherFormatOf(text: string): string | undefined {
  const start = text.slice(0, 4096);
  if (start.startsWith("PK\x03\x04")) return "a workbook or a zip file";
  if (isJcl(start)) return "JCL";
  if (/^\s*[{[]/.test(start)) return "JSON";
  // A title may stand above a table.
  return !/<[?\w]+[ >]/.test(start) && start.split("\n", 5).some(isCsvRow) ? "CSV" : undefined;
}
