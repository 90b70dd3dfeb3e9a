// Loading TypeScript takes most of a second, so only `hllx check` imports this file.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import type { Layouts } from "../../areas/layouts.ts";
import { siteFieldsDeclaration } from "../../areas/site-types.ts";
import { readText } from "../../common/decode.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { ownModule } from "../../common/own-files.ts";
import { enclaveGlobals } from "./enclave-globals.ts";

export interface Findings {
  errors: string[];
  warnings: string[];
}

/** A package without types still runs. */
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

/** Reads files as the bundler does. One that is not text is the bundler's to report. */
function readSource(path: string): string | undefined {
  try {
    return readText(path, { maxBytes: 64_000_000 });
  } catch (error) {
    if (error instanceof HllxError) return undefined;
    throw error;
  }
}

function place(dir: string, file: ts.SourceFile, offset: number): string {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return `${relative(dir, file.fileName)}:${line + 1}:${character + 1}`;
}

/** The area in `export default defineExit("AREA", …)`, when the module says it that plainly. */
export function declaredArea(dir: string, path: string): { area: string; where: string } | undefined {
  const file = ts.createSourceFile(path, readSource(path) ?? "", ts.ScriptTarget.Latest);
  const call = file.statements.find(ts.isExportAssignment)?.expression;
  if (!call || !ts.isCallExpression(call) || call.expression.getText(file) !== "defineExit") return undefined;
  const [area] = call.arguments;
  if (!area || !ts.isStringLiteralLike(area)) return undefined;
  return { area: area.text, where: place(dir, file, area.getStart(file)) };
}

/**
 * Type-checks TypeScript modules and the project's files that they import, whatever tsconfig.json says.
 * Leaves the site's fields in .hllx/site-fields.d.ts, for the editor.
 */
export function checkTypes(dir: string, paths: readonly string[], layouts: Layouts): Findings {
  const findings: Findings = { errors: [], warnings: [] };
  const siteFile = join(dir, ".hllx", "site-fields.d.ts");
  const siteFields = siteFieldsDeclaration(layouts);
  try {
    mkdirSync(dirname(siteFile), { recursive: true, mode: 0o700 });
    if (readSource(siteFile) !== siteFields) writeFileSync(siteFile, siteFields);
  } catch (error) {
    findings.warnings.push(`${relative(dir, siteFile)} could not be written: ${messageOf(error)}`);
  }
  if (paths.length === 0) return findings;

  const generated = new Map([
    [siteFile, siteFields],
    [join(dir, ".hllx", "enclave.d.ts"), enclaveGlobals],
  ]);
  const options = compilerOptions();
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => dir;
  host.readFile = (path) => generated.get(resolve(path)) ?? readSource(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const program = ts.createProgram([...paths, ...generated.keys()], options, host);

  const ownSource = dirname(ownModule("index")) + sep;
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
    if (resolve(file.fileName).startsWith(ownSource)) continue;
    for (const found of [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]) {
      const message = `${place(dir, file, found.start ?? 0)}: ${explain(found)}`;
      findings[found.code === untypedImport ? "warnings" : "errors"].push(message);
    }
  }
  return findings;
}

function explain({ messageText }: ts.Diagnostic): string {
  // TypeScript's advice to install Node's types or add the DOM library would hide a failure that is sure to come.
  return ts
    .flattenDiagnosticMessageText(messageText, "\n")
    .replace(
      /^(Cannot find name '\w+'\.) Do you need to .*/,
      "$1 An exit has only standard JavaScript, console and its services.",
    )
    .replace(/ on type '\{ .*?\}'\./, ".");
}
