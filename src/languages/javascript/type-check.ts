// Loading TypeScript takes most of a second, so only `hllx check` imports this file.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import ts from "typescript";
import type { Layouts } from "../../areas/layouts.ts";
import { siteFieldsDeclaration } from "../../areas/site-types.ts";
import { readText } from "../../common/decode.ts";
import { formatPlace, type Diagnostic, type Place } from "../../common/diagnostics.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { ownModule } from "../../common/own-files.ts";
import { nameIn, type ModuleUse } from "../language.ts";
import { isTypeScript, scriptFile, textImportTypes } from "./bundle-imports.ts";
import { checkVerdicts } from "./check-verdicts.ts";
import { enclaveGlobals } from "./enclave-globals.ts";
import { checkSettings, settingsDeclaration } from "./settings-types.ts";

/** Only a warning, because a package without types still runs. */
const untypedImport = 7016;

/** `own` is from the project's tsconfig.json, of which only the import paths count. */
function compilerOptions(own: ts.CompilerOptions): ts.CompilerOptions {
  // `pathsBasePath` is the folder of the file that has `paths`, which may be one that tsconfig.json extends.
  const imports = Object.entries(own).filter(([name]) => name === "baseUrl" || name === "pathsBasePath");
  return {
    ...Object.fromEntries(imports),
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
    paths: { ...own.paths, "hllx/exit": [ownModule("exit/index").replace(/\.js$/, ".d.ts")] },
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
  return { file: nameIn(dir, file.fileName), line: line + 1, column: character + 1 };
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

/** Reads tsconfig.json. A project without one has the defaults, which include every file. */
function readTsconfig(dir: string): ts.ParsedCommandLine {
  const path = join(dir, "tsconfig.json");
  const file = ts.parseJsonText(path, readSource(path) ?? "{}");
  return ts.parseJsonSourceFileConfigFileContent(file, { ...ts.sys, readFile: readSource }, dir, undefined, path);
}

/** Writes declarations for the editor. A file that is up to date is left alone. */
function writeDeclarations(dir: string, files: Map<string, string>): Diagnostic[] {
  return [...files].flatMap(([path, content]): Diagnostic[] => {
    try {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      if (readSource(path) !== content) writeFileSync(path, content);
      return [];
    } catch (error) {
      const text = `${nameIn(dir, path)} could not be written: ${messageOf(error)}`;
      return [{ severity: "warning", code: "NOT_WRITTEN", text }];
    }
  });
}

/**
 * Type-checks TypeScript modules and the project's files that they import, under `strict`, and checks the verdicts and
 * settings of `uses`. Writes the declarations that it generates to .hllx/, for the editor.
 */
export function checkTypes(
  dir: string,
  paths: readonly string[],
  layouts: Layouts,
  uses: readonly ModuleUse[] = [],
): Diagnostic[] {
  const settingsFile = join(dir, ".hllx", "settings.d.ts");
  const globals = enclaveGlobals + textImportTypes;
  // The copy that `hllx init` wrote serves until hllx is upgraded.
  const copy = join(dir, "hllx-env.d.ts");
  const generated = new Map([
    [readSource(copy) === globals ? copy : join(dir, ".hllx", "enclave.d.ts"), globals],
    [join(dir, ".hllx", "site-fields.d.ts"), siteFieldsDeclaration(layouts)],
    [settingsFile, settingsDeclaration(uses)],
  ]);
  const diagnostics = writeDeclarations(dir, generated);
  const scripts = paths.filter((path) => scriptFile.test(path));
  if (scripts.length === 0) return diagnostics;

  const tsconfig = readTsconfig(dir);
  const declarations = tsconfig.fileNames.filter((path) => /\.d\.(?:\w+\.)?[cm]?ts$/.test(path));
  const options = compilerOptions(tsconfig.options);
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => dir;
  host.readFile = (path) => generated.get(resolve(path)) ?? readSource(path);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  // Of two declarations of one name, the first counts.
  const program = ts.createProgram([...generated.keys(), ...declarations, ...scripts], options, host);

  const ownSource = dirname(ownModule("index")) + sep;
  // The TypeScript that only JavaScript modules import is not checked.
  const typed = new Set(uses.flatMap(({ path, bundle }) => (isTypeScript(path) ? (bundle?.files ?? []) : [])));
  const untyped = new Set(uses.flatMap(({ bundle }) => bundle?.files ?? []).filter((path) => !typed.has(path)));
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
    const path = resolve(file.fileName);
    if (path.startsWith(ownSource) || untyped.has(path)) continue;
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

  const checker = program.getTypeChecker();
  for (const [path, own] of Map.groupBy(uses, (use) => use.path)) {
    const file = program.getSourceFile(path);
    if (!file) continue;
    const findings = [
      ...own.flatMap(({ area }) => checkVerdicts(checker, file, layouts[area])),
      ...checkSettings(checker, file, own, program.getSourceFile(settingsFile)),
    ];
    for (const { node, ...finding } of findings) {
      const place = placeOf(dir, node.getSourceFile(), node.getStart());
      const isReported = diagnostics.some((other) => formatPlace(other) === formatPlace(place));
      if (!isReported) diagnostics.push({ ...place, ...finding });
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
      "$1 An exit has only standard JavaScript, the web APIs and its services.",
    )
    .replace(/ on type '\{ .*?\}'\./, ".");
}
