// Coverage of REXX is by line: the statements and branches of the compiled code are not the author's.
import { SourceMap, type SourceMapPayload } from "node:module";
import { resolve } from "node:path";
import type { FileCoverageData } from "istanbul-lib-coverage";
import { sourceName, type Bundle, type CoverageMapper } from "../../language.ts";

/** For each source and REXX line, the offset of its first code in the bundle. */
function offsetsOf(bundle: Bundle, payload: SourceMapPayload): Map<string, Map<number, number>> {
  const map = new SourceMap(payload);
  const sources = new Map<string, Map<number, number>>();
  let offset = 0;
  for (const [index, text] of bundle.code.split("\n").entries()) {
    const entry = map.findEntry(index, 0);
    const start = text.search(/[^\s}]/);
    if ("originalSource" in entry && entry.generatedLine === index && start >= 0) {
      const lines = sources.get(entry.originalSource) ?? new Map<number, number>();
      if (!lines.has(entry.originalLine + 1)) lines.set(entry.originalLine + 1, offset + start);
      sources.set(entry.originalSource, lines);
    }
    offset += text.length + 1;
  }
  return sources;
}

export function lineCoverageMapper(bundle: Bundle): CoverageMapper {
  const payload = JSON.parse(bundle.sourceMap) as SourceMapPayload;
  const sources = offsetsOf(bundle, payload);

  return async (counts, times) => {
    const countAt = new Float64Array(bundle.code.length);
    // The narrowest range around an offset gives its count, so it is written last.
    const widestFirst = counts.flat().sort((one, other) => other[1] - other[0] - (one[1] - one[0]));
    for (const [start, end, count] of widestFirst) countAt.fill(count * times, start, end);

    return [...sources].map(([source, lines]) => {
      const texts = payload.sourcesContent[payload.sources.indexOf(source)]?.split("\n") ?? [];
      const path = resolve(bundle.dir, sourceName(source));
      const file: FileCoverageData = { path, statementMap: {}, s: {}, fnMap: {}, f: {}, branchMap: {}, b: {} };
      for (const [index, [line, offset]] of [...lines].sort(([one], [other]) => one - other).entries()) {
        file.statementMap[index] = { start: { line, column: 0 }, end: { line, column: texts[line - 1]?.length ?? 0 } };
        file.s[index] = countAt[offset] ?? 0;
      }
      return file;
    });
  };
}
