// This file may also run inside the enclave, so it imports nothing.
const codeColumns = 72;

/** The lines of a member without ISPF's sequence numbers, if it has them. `opening` is what its text starts with. */
export function withoutSequenceNumbers(lines: string[], opening: string): string[] {
  return withoutLeadingNumbers(lines, opening) ?? withoutTrailingNumbers(lines) ?? lines;
}

/** ISPF numbers records of variable length in columns 1 to 8. */
function withoutLeadingNumbers(lines: string[], opening: string): string[] | undefined {
  const written = lines.filter((line) => line.trim() !== "");
  const numbered = written[0]?.slice(8).trimStart().startsWith(opening) && written.every((line) => /^\d{8}/.test(line));
  return numbered ? lines.map((line) => line.slice(8)) : undefined;
}

/** Columns 73 to 80, if they end the line and hold eight digits, or a name of three characters and five digits. */
function sequenceField(line: string): string | undefined {
  const field = line.slice(codeColumns).trimEnd();
  return /^[A-Z\d@#$]{3}\d{5}$/.test(field) ? field : undefined;
}

/**
 * TSO/E checks only the first line. A file that was edited after its transfer may have gained a new first line,
 * so rising numbers on most lines count too. One long line that happens to end in digits does not.
 */
function withoutTrailingNumbers(lines: string[]): string[] | undefined {
  const written = lines.filter((line) => line.trim() !== "");
  const fields = written.flatMap((line) => sequenceField(line) ?? []);
  const first = written[0] ?? "";
  const byFirstLine = sequenceField(first) !== undefined && /[\s/]/.test(first.charAt(codeColumns - 1));
  const rising = fields.filter((field, index) => field > (fields[index - 1] ?? field)).length;
  const byMajority = fields.length * 2 > written.length && rising * 2 >= fields.length;
  if (!byFirstLine && !byMajority) return undefined;
  return lines.map((line, index) => {
    if (sequenceField(line) !== undefined) return line.slice(0, codeColumns);
    return hasShiftedNumber(lines, index) ? line.trimEnd().slice(0, -8) : line;
  });
}

/** An edit off the mainframe moves a line's number out of its columns, but it still lies between its neighbours'. */
function hasShiftedNumber(lines: string[], index: number): boolean {
  const field = /\s\s(\d{8})$/.exec(lines[index]?.trimEnd().slice(-10) ?? "")?.[1];
  if (field === undefined) return false;
  const [before, after] = [index - 1, index + 1].map(
    (neighbour) => /\d{8}$/.exec(lines[neighbour]?.trimEnd().slice(-8) ?? "")?.[0],
  );
  if (before === undefined || after === undefined) {
    const neighbour = before ?? after;
    return neighbour !== undefined && Math.abs(Number(field) - Number(neighbour)) <= 10_000;
  }
  return before < field && field < after;
}
