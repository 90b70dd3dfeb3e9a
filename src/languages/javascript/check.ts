// What `hllx check` finds in TypeScript and JavaScript modules.
import type { Diagnostic } from "../../common/diagnostics.ts";
import type { LanguageProject, ModuleUse } from "../language.ts";
import { isTypeScript } from "./bundle-imports.ts";
import { missingGlobals, type MissingGlobal } from "./missing-globals.ts";
import { checkTypes } from "./type-check.ts";

export function checkScripts(
  paths: readonly string[],
  { dir, layouts }: LanguageProject,
  buildErrors: readonly Diagnostic[],
  uses: readonly ModuleUse[],
): Diagnostic[] {
  // Both tools find a bad import or a syntax error, and the bundler's message is more helpful.
  const types = checkTypes(dir, paths, layouts, uses).filter(
    ({ severity, file, line }) =>
      severity !== "error" || !buildErrors.some((other) => other.file === file && other.line === line),
  );
  const globals = [...new Set(uses.flatMap(({ bundle }) => bundle ?? []))]
    .flatMap(missingGlobals)
    .filter(
      ({ file, line, name }) =>
        !types.some((other) => other.file === file && other.line === line && other.text.includes(`'${name}'`)),
    );
  return [...types, ...globals.map(describeMissing)];
}

/** In the author's TypeScript it is an error, whatever declares the name. A package may never reach the code. */
function describeMissing({ name, inPackage, ...place }: MissingGlobal): Diagnostic {
  const severity = !inPackage && isTypeScript(place.file) ? "error" : "warning";
  const text = `an exit has no ${name}, so this code fails if it runs.`;
  return { ...place, severity, code: "MISSING_GLOBAL", text };
}
