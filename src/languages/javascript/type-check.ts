// Loading TypeScript takes most of a second, so only `hllx check` imports this file.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import type { Layouts } from "../../areas/layouts.ts";
import { siteFieldsDeclaration } from "../../areas/site-types.ts";
import { readText } from "../../common/decode.ts";
import type { Diagnostic, Place } from "../../common/diagnostics.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { ownModule } from "../../common/own-files.ts";
import { isTypeScript, scriptFile } from "./bundle-imports.ts";
import { enclaveGlobals } from "./enclave-globals.ts";

/** Only a warning, because a package without types still runs. */
const untypedImport = 7016;

function compilerOptions(): ts.CompilerOptions {
  return {
    strict: true,
    target: ts.ScriptTarget.ES2024,
    lib: ["lib.es2024.d.ts"],
    types: [],
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    allowImportingTsExtensions: true,
    allowJs: true,
    skipLibCheck: true,
    noEmit: true,
    paths: { "hllx/exit": [ownModule("exit/index").replace(/\.js$/, ".d.ts")] },
  };
}

/** Reads files as the bundler does. If one is not text, the bundler reports it. */
function readSource(path: string): string | undefined {
  try {
    return readText(path, { maxBytes: 64_000_000 });
  } catch (error) {
    if (error instanceof HllxError) return undefined;
    throw error;
  }
}

function placeOf(dir: string, file: ts.SourceFile, offset: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: relative(dir, file.fileName), line: line + 1, column: character + 1 };
}

/** The area in `export default defineExit("AREA", …)`, if the module has exactly that form. */
export function declaredArea(dir: string, path: string): { area: string; place: Place } | undefined {
  if (!scriptFile.test(path)) return undefined;
  const file = ts.createSourceFile(path, readSource(path) ?? "", ts.ScriptTarget.Latest);
  const call = file.statements.find(ts.isExportAssignment)?.expression;
  if (!call || !ts.isCallExpression(call) || call.expression.getText(file) !== "defineExit") return undefined;
  const [area] = call.arguments;
  if (!area || !ts.isStringLiteralLike(area)) return undefined;
  return { area: area.text, place: placeOf(dir, file, area.getStart(file)) };
}

/**
 * Type-checks TypeScript modules and the project's files that they import, whatever tsconfig.json says.
 * Writes the site's fields to .hllx/site-fields.d.ts, for the editor.
 */
export function checkTypes(dir: string, paths: readonly string[], layouts: Layouts): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const siteFile = join(dir, ".hllx", "site-fields.d.ts");
  const siteFields = siteFieldsDeclaration(layouts);
  try {
    mkdirSync(dirname(siteFile), { recursive: true, mode: 0o700 });
    if (readSource(siteFile) !== siteFields) writeFileSync(siteFile, siteFields);
  } catch (error) {
    const text = `${relative(dir, siteFile)} could not be written: ${messageOf(error)}`;
    diagnostics.push({ severity: "warning", code: "NOT_WRITTEN", text });
  }
  const typed = paths.filter(isTypeScript);
  if (typed.length === 0) return diagnostics;

  const generated = new Map([
    [siteFile, siteFields],
    [join(dir, ".hllx", "enclave.d.ts"), enclaveGlobals],
  ]);
  const options = compilerOptions();
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => dir;
  host.readFile = (path) => generated.get(resolve(path)) ?? readSource(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram([...typed, ...generated.keys()], options, host);

  const ownSource = dirname(ownModule("index")) + sep;
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
    if (resolve(file.fileName).startsWith(ownSource)) continue;
    for (const found of [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]) {
      const severity = found.code === untypedImport ? "warning" : "error";
      diagnostics.push({
        ...placeOf(dir, file, found.start ?? 0),
        severity,
        code: `TS${found.code}`,
        text: explain(found),
      });
    }
  }
  return diagnostics;
}

function explain({ messageText }: ts.Diagnostic): string {
  // TypeScript advises adding Node's types or the DOM library. The check would then pass, but the exit would fail.
  return ts
    .flattenDiagnosticMessageText(messageText, "\n")
    .replace(
      /^(Cannot find name '\w+'\.) Do you need to .*/,
      "$1 An exit has only standard JavaScript, console and its services.",
    )
    .replace(/ on type '\{ .*?\}'\./, ".");
}
