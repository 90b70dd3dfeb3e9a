import { buildSync } from "esbuild";
import type { Workload } from "./exits.ts";

/**
 * An exit as a peer runs it: a script whose value is `async (json, ask) => json`. It adds the least that makes the same
 * source work, so fields and chains are plain objects and arrays, and nothing is checked.
 */
export function scriptOf({ source }: Workload): string {
  const contents = source.replace(/^import .*\n/, "").replace("export default ", "run = ");
  const stdin = { contents, resolveDir: import.meta.dirname };
  const [bundle] = buildSync({ stdin, bundle: true, format: "esm", write: false }).outputFiles;
  return `(async (json, ask) => {
  "use strict";
  const defineExit = (area, run) => run;
  let run;
  {
${bundle.text}  }
  const service = async (...args) => JSON.parse(await ask(JSON.stringify(args)));
  const data = JSON.parse(json);
  const { proceed = true, shortMsg = "" } = (await run({ data, zmf: { list: service }, vpool: { get: service } })) ?? {};
  return JSON.stringify({ outcome: proceed ? "proceed" : "refused", shortMsg, data });
})`;
}
