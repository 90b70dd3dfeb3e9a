// What `hllx check` says of REXX exits and of the external routines that they call.
import { relative, sep } from "node:path";
import type { CodePage } from "../../../common/code-pages.ts";
import { HllxError } from "../../../common/errors.ts";
import { grouped } from "../../../common/text.ts";
import { builtin } from "../runtime/state-functions.ts";
import { survey } from "../lint/index.ts";
import { parse } from "../syntax/parser.ts";
import type { Findings } from "../../javascript/type-check.ts";
import { membersOf, readExec } from "./files.ts";

const findingsShown = 100;
const isBuiltIn = (name: string): boolean => builtin(name) !== undefined;

export function checkExecs(
  dir: string,
  paths: readonly string[],
  { codePage, library }: { codePage: CodePage; library: readonly string[] },
): Findings {
  const report: Findings = { errors: [], warnings: [] };
  const files = membersOf(library, codePage);
  const members = new Set(files.keys());
  // A set's loop also visits what is added on the way, and each exec only once.
  const execs = new Set(paths);
  for (const path of execs) {
    const name = relative(dir, path).replaceAll(sep, "/");
    let text: string;
    try {
      text = readExec(path, name, codePage);
    } catch (error) {
      // Bundling the exit has reported it.
      if (error instanceof HllxError) continue;
      throw error;
    }
    const { findings, routines } = survey(parse(text, { codePage }), { isBuiltIn, members });
    for (const routine of routines) execs.add(files.get(routine) ?? path);
    for (const severity of ["error", "warning"] as const) {
      const all = new Set(
        findings.filter((each) => each.severity === severity).map(({ line, message }) => `${name}:${line}: ${message}`),
      );
      const list = report[`${severity}s`];
      list.push(...[...all].slice(0, findingsShown));
      if (all.size > findingsShown) list.push(`${name}: and ${grouped(all.size - findingsShown)} more.`);
    }
  }
  return report;
}
