// Lints REXX exits and the external routines that they call, for `hllx check`.
import type { Diagnostic } from "../../../common/diagnostics.ts";
import { HllxError } from "../../../common/errors.ts";
import { grouped } from "../../../common/text.ts";
import { builtin } from "../runtime/state-functions.ts";
import { lint } from "../lint/index.ts";
import { parse } from "../syntax/parser.ts";
import { nameIn } from "../../language.ts";
import { membersOf, readExec, type ExecOptions } from "./files.ts";

const findingsShown = 100;
const isBuiltIn = (name: string): boolean => builtin(name) !== undefined;

export function checkExecs(dir: string, paths: readonly string[], { codePage, library }: ExecOptions): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const files = membersOf(library, codePage);
  const members = new Set(files.keys());
  // The loop also visits the routines that it adds to the set, each once.
  const execs = new Set(paths);
  for (const path of execs) {
    const name = nameIn(dir, path);
    let text: string;
    try {
      text = readExec(path, name, codePage);
    } catch (error) {
      // Bundling the exit has reported it.
      if (error instanceof HllxError) continue;
      throw error;
    }
    const { findings, routines } = lint(parse(text, { codePage }), { isBuiltIn, members });
    for (const routine of routines) execs.add(files.get(routine) ?? path);
    for (const severity of ["error", "warning"] as const) {
      const common = { file: name, severity, code: "REXX_LINT" };
      const unique = new Map(
        findings
          .filter((each) => each.severity === severity)
          .map(({ line, message }) => [`${line} ${message}`, { ...common, line, text: message }]),
      );
      diagnostics.push(...[...unique.values()].slice(0, findingsShown));
      const hidden = unique.size - findingsShown;
      if (hidden > 0) diagnostics.push({ ...common, text: `and ${grouped(hidden)} more.` });
    }
  }
  return diagnostics;
}
