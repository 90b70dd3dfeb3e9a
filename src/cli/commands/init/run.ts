import { appendFileSync, existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { HllxError, messageOf } from "../../../common/errors.ts";
import { shellWord } from "../../../common/shell.ts";
import { printable } from "../../../common/text.ts";
import type { CommonOptions } from "../../options.ts";
import { columns, printError, colorize, print, printJson, status } from "../../terminal.ts";
import { addMissingEntries, dependsOn, readManifest } from "./manifest.ts";
import { type PackageManager, packageManagerOf, packageManagers, runPackageManager } from "./npm.ts";
import { readSource, vendoredFile, vendorSelf } from "./source.ts";
import { examplePoint, exampleFiles, supportFiles, vitestConfig } from "./template.ts";

export interface InitOptions extends CommonOptions {
  from?: string;
  install: boolean;
}

interface Report {
  dir: string;
  created: string[];
  /** Existing files, which were left unchanged. */
  kept: string[];
  /** The entries added to an existing package.json. */
  added: string[];
  /** The lines added to an existing .gitignore. */
  ignored: string[];
}

/** .env holds secrets, so it is added even to the user's own .gitignore, unless a line there already decides on it. */
function ignoreEnvFile(path: string): string[] {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isFile()) return [];
  const text = readFileSync(path, "utf8");
  if (/^\ufeff?!?(?:\*\*\/|\/|\*)?\.env\*? *$/m.test(text)) return [];
  const lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
  appendFileSync(path, `${text === "" || text.endsWith("\n") ? "" : lineEnd}.env${lineEnd}`);
  return [".env"];
}

function writeProject(
  dir: string,
  from: string | undefined,
  manager: PackageManager,
  say: (line: string) => void,
): Report {
  const report: Report = { dir, created: [], kept: [], added: [], ignored: [] };
  // lstat, so that a broken symbolic link counts as an existing file.
  const exists = (name: string): boolean => lstatSync(join(dir, name), { throwIfNoEntry: false }) !== undefined;

  // Validate all input before writing anything.
  const manifestPath = join(dir, "package.json");
  const { manifest, indent, existed } = readManifest(manifestPath, dir);
  const source = from === undefined ? `file:${vendoredFile()}` : readSource(from, dir);
  mkdirSync(dir, { recursive: true });

  if (from === undefined && !dependsOn(manifest, "hllx") && !exists(vendoredFile())) {
    say("Packing hllx…");
    vendorSelf(dir);
    report.created.push(vendoredFile());
  }

  // The example's test would fail in a project whose own hllx.yaml does not define the example.
  const isNew = !exists("hllx.yaml");
  if (!isNew) report.kept.push("hllx.yaml");
  // Our vitest.config.mjs would override a Vite or Vitest configuration with another file name.
  const hasSettings = readdirSync(dir).some((name) => /^vite\.config\.|^vitest\.config\.(?!mjs$)/.test(name));
  const settings = hasSettings ? undefined : { "vitest.config.mjs": vitestConfig };
  for (const [name, text] of Object.entries({ ...(isNew && exampleFiles), ...supportFiles(), ...settings })) {
    if (exists(name)) {
      report.kept.push(name);
      continue;
    }
    mkdirSync(dirname(join(dir, name)), { recursive: true, mode: name.startsWith(".hllx/") ? 0o700 : undefined });
    writeFileSync(join(dir, name), text, { flag: "wx" });
    report.created.push(name);
  }

  report.ignored = ignoreEnvFile(join(dir, ".gitignore"));
  if (report.ignored.length > 0) report.kept = report.kept.filter((name) => name !== ".gitignore");

  const added = addMissingEntries(manifest, source, manager);
  if (added.length > 0) writeFileSync(manifestPath, `${JSON.stringify(manifest, null, indent)}\n`);
  if (!existed) report.created.push("package.json");
  else if (added.length === 0) report.kept.push("package.json");
  else report.added = added;
  return report;
}

function nextSteps(folder: string, { dir, created }: Report, manager: PackageManager): string[] {
  const hllx = `${packageManagers[manager].exec} hllx`;
  return [
    ...(dir === process.cwd() ? [] : [`cd ${printable(shellWord(folder))}`]),
    ...(existsSync(join(dir, "node_modules", "vitest")) ? [] : [`${manager} install`]),
    `${manager} test`,
    created.includes("hllx.yaml") ? `${hllx} call ${examplePoint} calls/create.yaml` : `${hllx} check`,
  ];
}

export function init(folder: string, { from, install, json }: InitOptions): void {
  const say = json ? (): void => {} : print;
  const manager = packageManagerOf(folder);
  let report: Report;
  try {
    report = writeProject(resolve(folder), from, manager, say);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new HllxError("BAD_INPUT", `${folder}: a project cannot be made here (${messageOf(error)}).`);
  }
  const { created, kept, added, ignored } = report;
  const rows = [
    ...created.map((name) => ["created", name]),
    ...kept.map((name) => ["kept", name]),
    ...(added.length > 0 ? [["extended", `package.json, with ${added.join(", ")}`]] : []),
    ...ignored.map((line) => ["extended", `.gitignore, with ${line}`]),
  ];
  say(...columns(rows, "  "));

  if (install) say(`Running ${manager} install…`);
  const problem = install ? runPackageManager(manager, report.dir, packageManagers[manager].install) : undefined;
  if (problem) {
    printError(`${problem}\nThe project is written. Run \`${manager} install\` in it after you fix that.`);
    process.exitCode = status.warning;
  }
  if (json) printJson({ ...report, installed: install && !problem });
  else print("", colorize("bold", "Next:"), ...nextSteps(folder, report, manager).map((step) => `  ${step}`));
}
