import type { SourceMapPayload } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parse, type AnyNode } from "acorn";
import { convert } from "ast-v8-to-istanbul";
import type { FileCoverageData } from "istanbul-lib-coverage";
import { moduleFileName, type Counts } from "../../address-space/protocol.ts";
import type { Bundle } from "../../languages/javascript/bundle.ts";
import { sourceName } from "../../languages/locate.ts";
import { rexxLineMapper } from "../../languages/rexx/host/coverage.ts";

const codeFile = /\.[cm]?[jt]s$/i;

/** What esbuild writes to export a module's names. It maps that to the module's first line, but nobody wrote it. */
const exportGlue = /^(?:(?:var )?[\w$]+_exports\d* = \{\};?$|__export\(|__reExport\(|return __toCommonJS\()/;

/** Gives a function that maps a bundle's counts to the author's own files, as if that run had been made `times` times. */
export function sourceMapper(bundle: Bundle): (counts: Counts, times: number) => Promise<FileCoverageData[]> {
  if (bundle.rexx) return rexxLineMapper(bundle);
  const map = JSON.parse(bundle.sourceMap) as SourceMapPayload;
  const paths = map.sources.map((source) => resolve(bundle.dir, sourceName(source ?? "")));
  const own = new Set(bundle.files.filter((path) => codeFile.test(path) && !/[\\/]node_modules[\\/]/.test(path)));
  const sourceMap = { ...map, sources: paths.map((path) => pathToFileURL(path).href) };
  const url = pathToFileURL(resolve(bundle.dir, moduleFileName)).href;
  const ast = parse(bundle.code, { ecmaVersion: "latest" });
  const isGlue = ({ type, start, end }: AnyNode): boolean =>
    /Statement$|^VariableDeclarat/.test(type) && exportGlue.test(bundle.code.slice(start, Math.min(end, start + 300)));
  const ignoreNode = (node: AnyNode): "ignore-this-and-nested-nodes" | false =>
    isGlue(node) && "ignore-this-and-nested-nodes";

  return async (counts, times) => {
    const functions = counts.map((ranges) => ({
      functionName: "",
      isBlockCoverage: true,
      ranges: ranges.map(([startOffset, endOffset, count]) => ({ startOffset, endOffset, count: count * times })),
    }));
    const files = await convert({ code: bundle.code, ast, sourceMap, ignoreNode, coverage: { url, functions } });
    return (Object.values(files) as FileCoverageData[]).filter(({ path }) => own.has(path));
  };
}
