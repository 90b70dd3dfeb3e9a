import type { SourceMapPayload } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parse, type AnyNode } from "acorn";
import { convert } from "ast-v8-to-istanbul";
import type { FileCoverageData } from "istanbul-lib-coverage";
import { moduleFileName } from "../../address-space/protocol.ts";
import { sourceName, type Bundle, type CoverageMapper } from "../language.ts";
import { scriptFile } from "./bundle-imports.ts";

/** The export code that esbuild generates. It is mapped to the module's first line, but must not count as the author's. */
const generatedExports = /^(?:(?:var )?[\w$]+_exports\d* = \{\};?$|__export\(|__reExport\(|return __toCommonJS\()/;

export function coverageMapper(bundle: Bundle): CoverageMapper {
  const map = JSON.parse(bundle.sourceMap) as SourceMapPayload;
  const paths = map.sources.map((source) => resolve(bundle.dir, sourceName(source ?? "")));
  const own = new Set(bundle.files.filter((path) => scriptFile.test(path) && !/[\\/]node_modules[\\/]/.test(path)));
  const sourceMap = { ...map, sources: paths.map((path) => pathToFileURL(path).href) };
  const url = pathToFileURL(resolve(bundle.dir, moduleFileName)).href;
  const ast = parse(bundle.code, { ecmaVersion: "latest" });
  const isGenerated = ({ type, start, end }: AnyNode): boolean =>
    /Statement$|^VariableDeclarat/.test(type) &&
    generatedExports.test(bundle.code.slice(start, Math.min(end, start + 300)));
  const ignoreNode = (node: AnyNode): "ignore-this-and-nested-nodes" | false =>
    isGenerated(node) && "ignore-this-and-nested-nodes";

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
