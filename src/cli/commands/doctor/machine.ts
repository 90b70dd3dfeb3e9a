// The trials of Node, the sandbox, folders and optional tools.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { diagnosticsOf } from "../../../common/diagnostics.ts";
import { requireSupportedNode } from "../../../common/node-version.ts";
import type { Config } from "../../../config/load.ts";
import { openHost } from "../../../host/host.ts";
import { tryWriting } from "../../../host/readiness.ts";
import { findCompiler, type Compiler } from "../../../languages/cobol/build-compiler.ts";
import { confinementProblem, findProgram } from "../../../languages/cobol/confine.ts";
import { languageByFileName } from "../../../languages/index.ts";
import { attempt, withAdvice, type Finding } from "./finding.ts";

export function tryNode(): string {
  requireSupportedNode();
  return `${process.versions.node} on ${process.platform} ${process.arch}, at ${process.execPath}`;
}

/** Bundles and calls an exit in a project of its own, so that the user's project gets no state and no trace. */
export async function trySandbox(): Promise<string> {
  const dir = mkdtempSync(join(tmpdir(), "hllx-doctor-"));
  try {
    writeFileSync(join(dir, "hllx.yaml"), "addressSpace: { workers: 1 }\nexits: { PCRE0101: trial.ts }");
    writeFileSync(join(dir, "trial.ts"), "export default (): void => {};");
    const host = await openHost({ dir, environment: "" });
    const { failure } = await host.call("PCRE0101", {}, { userid: "HLLX" }).finally(() => host.close());
    if (failure) throw new Error(failure.message.replace(/^trial\.ts: /, ""));
    return "a trial exit was bundled and ran";
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

/** hllx makes its folders when it needs them, so for one that is not there yet, its parent is tried. */
export function tryFolder(folder: string): string {
  const exists = existsSync(folder);
  try {
    tryWriting(exists ? folder : dirname(folder));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const advice =
      code === "ENOSPC" || code === "EDQUOT"
        ? "Free some space."
        : code === "EEXIST"
          ? "A file has its name: move that away."
          : "Let this user write there.";
    throw new Error(`${folder} cannot be written (${code}). ${advice}`, { cause: error });
  }
  return `${folder} can be ${exists ? "written" : "made"}`;
}

export function tryTemporaryFolder(): string {
  try {
    if (!existsSync(tmpdir())) throw new Error(`${tmpdir()} does not exist. Make it.`);
    return tryFolder(tmpdir());
  } catch (error) {
    throw withAdvice(error, `Or name another folder in ${process.platform === "win32" ? "TEMP" : "TMPDIR"}.`);
  }
}

async function tryCobol(unconfined: boolean): Promise<string> {
  const problem = await confinementProblem(unconfined);
  // On another system, installing the compiler would not help.
  if (problem && process.platform !== "linux") throw new Error(problem);
  let compiler: Compiler;
  try {
    compiler = findCompiler("");
  } catch (cause) {
    throw new Error([diagnosticsOf(cause)[0]?.text, problem].filter(Boolean).join("\n"), { cause });
  }
  if (problem) throw new Error(problem);
  const { path, env } = compiler;
  const { output } = spawnSync(path, ["--version"], { env, encoding: "utf8", timeout: 10_000 });
  const version = /\(GnuCOBOL\) (\d\S*)/.exec(String(output))?.[1];
  if (!version || Number.parseInt(version) < 3) {
    throw new Error(`${path} ${version ? `is version ${version}` : "does not run"}. Install GnuCOBOL 3.`);
  }
  return `GnuCOBOL ${version}, ${unconfined ? "not confined (cobol.unconfined)" : "confined by bubblewrap"}`;
}

function tryNpm(): string {
  const npm = findProgram("npm");
  if (!npm)
    throw new Error("`hllx init` needs npm, which is not in PATH. It comes with Node, from https://nodejs.org.");
  return npm;
}

function tryVitest(dir: string): string {
  try {
    const manifest = readFileSync(findPackageJSON("vitest", join(dir, "package.json")) ?? "", "utf8");
    return (JSON.parse(manifest) as { version: string }).version;
  } catch (cause) {
    throw new Error("Tests of exits need it. In the project, run: npm install --save-dev vitest", { cause });
  }
}

export async function tryTools(config: Config | undefined): Promise<Finding[]> {
  const needsCobol = config?.definitions
    .flatMap(({ main, debug }) => [main, debug])
    .some((module) => module?.active && languageByFileName(module.path)?.name === "cobol");
  return [
    await attempt("COBOL", () => tryCobol(config?.cobol.unconfined ?? false), { optional: !needsCobol }),
    await attempt("npm", tryNpm, { optional: true }),
    ...(config ? [await attempt("vitest", () => tryVitest(config.dir), { optional: true })] : []),
  ];
}
