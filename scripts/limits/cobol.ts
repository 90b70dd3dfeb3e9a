// The limits on building a COBOL exit.
import { chmodSync } from "node:fs";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { compile, findCompiler } from "../../src/languages/cobol/build-compiler.ts";
import { findSources } from "../../src/languages/cobol/build-sources.ts";
import { readSource } from "../../src/languages/cobol/source.ts";
import { cobolProblem } from "../../test/support/cobol.ts";
import { fileTrial, filled, folderWith, type Trial } from "./trial.ts";

const code = (...lines: string[]): string => lines.map((line) => `       ${line}\n`).join("");
const head = code("IDENTIFICATION DIVISION.", "PROGRAM-ID. A.", "PROCEDURE DIVISION.");
const statement = code("    CONTINUE.");

function sourcesOf(body: string, copybooks: Record<string, string> = {}) {
  const dir = folderWith({ "A.cbl": head + body, ...copybooks });
  const settings = { copybooks: [], library: [], unconfined: false };
  return findSources(`${dir}/A.cbl`, { dir, codePage: "1047", layouts: builtInLayouts, settings });
}

function withCopybooks(count: number, text: string): void {
  const names = Array.from({ length: count }, (_, i) => `C${i}`);
  sourcesOf(code(...names.map((name) => `COPY ${name}.`)), Object.fromEntries(names.map((name) => [name, text])));
}

/** No program makes cobc take a chosen time or memory, so a script takes it, and then runs cobc. */
async function compileAfter(perl: string): Promise<void> {
  const compiler = findCompiler("A.cbl");
  const script = `#!/usr/bin/perl\nif (grep { $_ eq "-E" } @ARGV) { ${perl} }\nexec "${compiler.path}", @ARGV;\n`;
  const bin = folderWith({ cobc: script });
  chmodSync(`${bin}/cobc`, 0o755);
  const wrapped = { ...compiler, path: `${bin}/cobc`, folders: [...compiler.folders, bin] };
  await compile(sourcesOf(statement), folderWith({}), wrapped, false);
}

const whole = "A COBOL exit with its subprograms and copybooks";
const run = { row: "One run of the COBOL compiler", says: /stopped at its limit/, skip: cobolProblem };

// prettier-ignore
export const cobolTrials: Trial[] = [
  fileTrial("One file of a COBOL exit", 2_000_000, "A.cbl", (n) => filled(n, statement, head), (path) => readSource(path, "A.cbl", "1047")),
  { row: whole, kind: "files", limit: 500, says: /500 files/, attempt: (n) => withCopybooks(n - 1, statement) },
  { row: whole, kind: "lines", limit: 200_000, margin: 1000, says: /200,000 lines/, attempt: (n) => withCopybooks(100, statement.repeat(n / 100)) },
  { ...run, kind: "MB", limit: 1024, margin: 100, attempt: (n) => compileAfter(`vec(my $taken, ${n} * 2 ** 17, 64) = 1`) },
  { ...run, kind: "CPU seconds", limit: 60, margin: 10, far: 70, timeFactor: 3, attempt: (n) => compileAfter(`1 until (times)[0] + (times)[1] > ${n}`) },
];
