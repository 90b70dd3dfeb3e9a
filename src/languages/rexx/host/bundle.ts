// Compiles an exec, and the external routines that it may call, into one script. Only REXX exits load this.
import { hash } from "node:crypto";
import { realpathSync } from "node:fs";
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { DiagnosticError } from "../../../common/diagnostics.ts";
import { inWorker } from "../../../common/in-worker.ts";
import { Semaphore } from "../../../common/semaphore.ts";
import { grouped } from "../../../common/text.ts";
import { compileRexx, RexxError, type CompiledRexx } from "../index.ts";
import { nameIn, type Bundle } from "../../language.ts";
import { describeError } from "../errors.ts";
import { membersOf, readExec, type ExecOptions } from "./files.ts";

const maxSourceChars = 10_000_000;
/** Up to this size, compiling takes less time than starting a thread. */
export const maxSmallChars = 30_000;

/** Stops the compiling of source that is over `stopAfterChars`. */
class Stopped extends Error {}

type BundleOptions = ExecOptions & { stopAfterChars?: number };

interface Exec extends CompiledRexx {
  path: string;
  name: string;
  text: string;
}

/** Gives the main exec, and the library's by member name. */
function compileAll(
  dir: string,
  path: string,
  { codePage, library, stopAfterChars = Infinity }: BundleOptions,
): [Exec, Map<string, Exec>] {
  let sourceChars = 0;
  function compile(file: string): Exec {
    const name = nameIn(dir, file);
    const text = readExec(file, name, codePage);
    if ((sourceChars += text.length) > maxSourceChars) {
      const limit = `${grouped(maxSourceChars)} characters`;
      const problem = `with this, the exit and its external routines are over ${limit}.`;
      throw new DiagnosticError("BAD_EXIT", [{ file: name, text: problem }]);
    }
    if (sourceChars > stopAfterChars) throw new Stopped();
    try {
      return { ...compileRexx(text, name, codePage), path: realpathSync(file), name, text };
    } catch (cause) {
      if (!(cause instanceof RexxError)) throw cause;
      const problem = { file: name, line: cause.line || undefined, text: describeError(cause.number, cause.detail) };
      throw new DiagnosticError("BAD_EXIT", [problem], { cause });
    }
  }

  const main = compile(path);
  const routines = new Map<string, Exec>();
  const pending = [main];
  let members: Map<string, string> | undefined;
  for (const { interprets, externalCalls } of pending) {
    if (!interprets && externalCalls.length === 0) continue;
    members ??= membersOf(library, codePage);
    // An INTERPRET may call any member, so all are included.
    for (const name of interprets ? members.keys() : externalCalls.map((call) => call.name.toUpperCase())) {
      const file = members.get(name);
      if (file === undefined || routines.has(name)) continue;
      const routine = compile(file);
      routines.set(name, routine);
      pending.push(routine);
    }
  }
  return [main, routines];
}

/** Lets the event loop turn between one exit and the next. */
const turns = new Semaphore(1);

/** As `bundleRexx`, but a large exit is compiled in a worker thread, so that calls go on during RELOAD. */
export async function buildRexx(projectDir: string, path: string, options: ExecOptions): Promise<Bundle> {
  try {
    return await turns.run(async () => bundleRexx(projectDir, path, { ...options, stopAfterChars: maxSmallChars }));
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return inWorker<typeof bundleRexx>("languages/rexx/host/bundle", "bundleRexx", projectDir, path, options);
  }
}

/** The script's function gives a `RexxModule`. Throws BAD_EXIT. */
export function bundleRexx(projectDir: string, path: string, options: BundleOptions): Bundle {
  const [main, routines] = compileAll(projectDir, path, options);
  const lines: string[] = [];
  // Whole lines are mapped, so each has at most one segment.
  const segments: SourceMapSegment[][] = [];
  const execs: Exec[] = [];
  function write(before: string, exec: Exec, after: string): void {
    const source = execs.push(exec) - 1;
    for (const [index, text] of [before, ...exec.code.split("\n"), after].entries()) {
      const line = exec.lines[index - 1];
      lines.push(text);
      segments.push(line ? [[0, source, line - 1, 0]] : []);
    }
  }

  segments.push([]);
  lines.push('(function () { "use strict"; const library = new Map();');
  for (const [name, routine] of routines) write(`library.set(${JSON.stringify(name)}, () => (`, routine, "));");
  // Last, because a debugger first stops in the last source of a bundle.
  write("return { library, main: (", main, ") }; })");
  const code = lines.join("\n");
  return {
    language: "rexx",
    name: main.name,
    dir: realpathSync(projectDir),
    code,
    sourceMap: JSON.stringify({
      version: 3,
      sources: execs.map(({ name }) => name.replaceAll("%", "%25")),
      sourcesContent: execs.map(({ text }) => text),
      names: [],
      mappings: encode(segments),
    }),
    hash: hash("sha256", code),
    files: [...new Set(execs.map((exec) => exec.path))],
    needsCompiler: execs.some(({ interprets }) => interprets),
  };
}
