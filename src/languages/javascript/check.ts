// What `hllx check` finds in TypeScript and JavaScript modules.
import type { Diagnostic } from "../../common/diagnostics.ts";
import type { LanguageProject } from "../language.ts";
import { checkTypes } from "./type-check.ts";

export function checkScripts(
  paths: readonly string[],
  { dir, layouts }: LanguageProject,
  buildErrors: readonly Diagnostic[],
): Diagnostic[] {
  // Both tools find a bad import or a syntax error, and the bundler's message is more helpful.
  return checkTypes(dir, paths, layouts).filter(
    ({ severity, file, line }) =>
      severity !== "error" || !buildErrors.some((other) => other.file === file && other.line === line),
  );
}
