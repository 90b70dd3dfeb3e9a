// Runs GnuCOBOL, confined and under limits, in a folder that has only copies of the exit's files.
import { copyFileSync, existsSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DiagnosticError, type Diagnostic } from "../../common/diagnostics.ts";
import { excerpt, printable } from "../../common/text.ts";
import { copyName, type Member, type Sources } from "./build-sources.ts";
import type { Compilation } from "./build-types.ts";
import { findProgram, runConfined } from "./confine.ts";
import { driverFiles } from "./driver/source.ts";
import { after } from "./source.ts";

const limits = { cpuMs: 60_000, wallMs: 120_000, memoryMb: 1024 };
const problemsShown = 100;
export const executableName = "exit";
// Without -debug, bad data gives a wrong answer in place of an error, and no line is known. -ftraceall counts lines.
export const dialect = ["-std=ibm", "-debug", "-ftraceall", "-fsign=EBCDIC", "-ffold-call=UPPER", "-ffold-copy=UPPER"];

export interface Compiler {
  path: string;
  /** Changes when it is upgraded. */
  edition: string;
  /** Where it is installed, unless that is /usr. */
  folders: string[];
  /** What it and its programs need in their environment. */
  env: Record<string, string>;
}

/** Throws BAD_EXIT, in the name of `file`, if GnuCOBOL is not installed. */
export function findCompiler(file: string): Compiler {
  const found = findProgram("cobc");
  if (!found) {
    const text = "COBOL exits need GnuCOBOL 3, and cobc is not in PATH. On Debian, run: apt-get install gnucobol3";
    throw new DiagnosticError("BAD_EXIT", [{ file, text }]);
  }
  const path = realpathSync(found);
  const { size, mtimeMs } = statSync(path);
  const prefix = dirname(dirname(path));
  const edition = `${path} ${size} ${mtimeMs}`;
  if (prefix === "/usr") return { path, edition, folders: [], env: {} };
  // Not the whole prefix, which may be a home folder.
  const conda = `${process.arch === "arm64" ? "aarch64" : "x86_64"}-conda-linux-gnu`;
  const folders = ["bin", "etc/gnucobol", "include", "lib", "libexec", "share/gnucobol", conda];
  // Without /proc, a program cannot find libraries by its own path. conda's cobc does not know where its C compiler is.
  const cc = join(prefix, "bin", `${conda}-cc`);
  const env = { LD_LIBRARY_PATH: join(prefix, "lib"), ...(existsSync(cc) && { COB_CC: cc }) };
  return { path, edition, folders: folders.map((folder) => join(prefix, folder)), env };
}

/** A file's name as the compiler gets it. It puts names into C strings and comments without escaping them. */
export function compiledName(file: string): string {
  return printable(file).replace(/["\\*?]/g, "_");
}

/** Leaves the executable in `folder`. Throws BAD_EXIT. */
export async function compile(
  sources: Sources,
  folder: string,
  compiler: Compiler,
  unconfined: boolean,
): Promise<Compilation> {
  const { file } = sources.programs[0];
  const programs = sources.programs.map((_, index) => `program${index}`);
  const copies = new Map([
    ...[...sources.copybooks].map(([name, copybook]) => [copyName(name), copybook] as const),
    ...sources.programs.map((program, index) => [`${programs[index]}.cbl`, program] as const),
  ]);
  for (const [name, member] of copies) writeFileSync(join(folder, name), textOf(member), "latin1");
  for (const path of driverFiles()) copyFileSync(path, join(folder, basename(path)));
  const driver = driverFiles().flatMap((path) => (path.endsWith(".c") ? [basename(path)] : []));
  const original = (name: string): string => compiledName(copies.get(name)?.file ?? name);
  const warnings: Diagnostic[] = [];

  async function cobc(...args: string[]): Promise<void> {
    const { status, signal, stderr, timedOut } = await runConfined([compiler.path, ...dialect, ...args], {
      ...limits,
      unconfined,
      read: ["/usr", "/bin", "/etc/gnucobol", "/etc/alternatives", ...compiler.folders],
      write: folder,
      env: { ...compiler.env, PATH: `${dirname(compiler.path)}:/usr/bin:/bin`, TMPDIR: folder, LC_ALL: "C" },
    });
    const said = diagnosticsIn(stderr, original);
    warnings.push(...said.filter(({ severity }) => severity === "warning").slice(0, problemsShown));
    if (status === 0) return;
    const errors = said.filter(({ severity }) => severity === "error").slice(0, problemsShown);
    // At the hard limit on CPU time, the kernel sends SIGKILL.
    const isKilled = signal === "SIGXCPU" || signal === "SIGKILL";
    const isOver = timedOut || isKilled || /CPU time limit|out of memory|cannot allocate/i.test(stderr);
    const text = isOver
      ? `the compiler was stopped at its limit of ${limits.cpuMs / 1000} s of CPU time, ${limits.wallMs / 1000} s in all ` +
        `or ${limits.memoryMb} MB. Split the program, or look for a REPLACE that grows without end.`
      : `GnuCOBOL could not build it: ${excerpt(stderr.trim().replace(/\s+/g, " "), 500) || (signal ?? "it gave no reason")}`;
    throw new DiagnosticError("BAD_EXIT", errors.length > 0 && !isOver ? errors : [{ file, text }]);
  }

  // Two steps, so that messages and the running program name the user's files and not the copies.
  const expanded: string[] = [];
  for (const program of programs) {
    await cobc("-E", "-o", `${program}.i`, `${program}.cbl`);
    const path = join(folder, `${program}.i`);
    const marked = (encoding: BufferEncoding): string =>
      copy.replace(/^(#line \d+ ")(.*)"$/gm, (_, start: string, name: string) => {
        return `${start}${Buffer.from(original(name)).toString(encoding)}"`;
      });
    const copy = readFileSync(path, "latin1");
    writeFileSync(path, marked("latin1"), "latin1");
    expanded.push(marked("utf8"));
  }
  await cobc("-x", "-save-temps", "-o", executableName, ...driver, ...programs.map((program) => `${program}.i`));
  const generated = programs.map((program) => readFileSync(join(folder, `${program}.c`), "utf8"));
  return { expanded, statements: statementsIn(generated.join("\n")), warnings };
}

function textOf({ lines, tokens }: Member): string {
  const changed = [...lines, ""];
  for (const { value, line } of after(tokens, "COPY")) {
    const rename = (word: string): string => (word.toUpperCase() === value.toUpperCase() ? copyName(word) : word);
    changed[line - 1] = changed[line - 1]?.replace(/[\w@#$-]+(?:\.\w+)*/g, rename) ?? "";
  }
  return changed.join("\n").replaceAll("€", "\xa4");
}

function diagnosticsIn(stderr: string, original: (name: string) => string): Diagnostic[] {
  const found = [...stderr.matchAll(/^(.+?):(\d+): (error|warning): (.*?)(?: \[-W[\w=-]+\])?$/gm)];
  return found
    .filter(([all, name = ""]) => !/\.[ch](?::\d+)?$/.test(name) && !all.includes("library-name ignored"))
    .map(([, name = "", line, severity, text = ""]) => ({
      file: original(name),
      line: Number(line),
      severity: severity as Diagnostic["severity"],
      code: "COBOL_COMPILER",
      text: `${excerpt(text, 300)}.`,
    }));
}

/** The generated C has a comment before each statement, and traces those that can run. */
function statementsIn(generated: string): Compilation["statements"] {
  const traced =
    /\/\* Line: (\d+) +: [^:\n]*: (.*) \*\/\n(?:.*module_stmt.*\n|.*->statement.*\n)* *cob_trace_(?:stmt|statement)/g;
  const byFile = Map.groupBy(generated.matchAll(traced), ([, , file]) => file ?? "");
  return Object.fromEntries(
    [...byFile].map(([file, found]) => [
      file,
      [...new Set(found.map(([, line]) => Number(line)))].sort((a, b) => a - b),
    ]),
  );
}
