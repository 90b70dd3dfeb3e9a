// Coverage of COBOL is by line. Its Counts are [index in the bundle's files, line, count].
import type { FileCoverageData } from "istanbul-lib-coverage";
import type { CoverageMapper } from "../language.ts";
import type { CobolBundle } from "./build-types.ts";

export function lineCoverageMapper({ files, names, statements }: CobolBundle): CoverageMapper {
  return async (counts, times) => {
    // A copybook that two programs use is counted by each.
    const totals = new Map<string, number>();
    for (const [at, line, count] of counts.flat())
      totals.set(`${at} ${line}`, (totals.get(`${at} ${line}`) ?? 0) + count);
    return files.flatMap((path, at) => {
      const lines = new Map(Object.entries(statements)).get(names[at] ?? "");
      if (!lines) return [];
      const file: FileCoverageData = { path, statementMap: {}, s: {}, fnMap: {}, f: {}, branchMap: {}, b: {} };
      for (const [index, line] of lines.entries()) {
        file.statementMap[index] = { start: { line, column: 7 }, end: { line, column: 72 } };
        file.s[index] = (totals.get(`${at} ${line}`) ?? 0) * times;
      }
      return [file];
    });
  };
}
