// Compiles an exec, and the external routines that it may call, into one script. Only REXX exits load this.
import { hash } from "node:crypto";
import { realpathSync } from "node:fs";
import { relative, sep } from "node:path";
import { HllxError } from "../../../common/errors.ts";
import { grouped } from "../../../common/text.ts";
import { compileRexx, RexxError, type CompiledRexx } from "../index.ts";
import type { Bundle, BundleOptions } from "../../javascript/bundle.ts";
import { membersOf, readExec } from "./files.ts";
import { lineMap, type Origin } from "./source-map.ts";

const maxSourceChars = 10_000_000;

interface Exec extends CompiledRexx {
  path: string;
  name: string;
  text: string;
}

/** Gives the main exec, and the library's by member name. */
function compileAll(dir: string, path: string, { codePage, library = [] }: BundleOptions): [Exec, Map<string, Exec>] {
  let sourceChars = 0;
  function compile(file: string): Exec {
    const name = relative(dir, file).replaceAll(sep, "/");
    const text = readExec(file, name, codePage);
    if ((sourceChars += text.length) > maxSourceChars) {
      const limit = `${grouped(maxSourceChars)} characters`;
      throw new HllxError("BAD_EXIT", `${name}: with this, the exit and its external routines are over ${limit}.`);
    }
    try {
      return { ...compileRexx(text, name, codePage), path: realpathSync(file), name, text };
    } catch (cause) {
      throw cause instanceof RexxError ? new HllxError("BAD_EXIT", cause.at({ file: name }).message, { cause }) : cause;
    }
  }

  const main = compile(path);
  const routines = new Map<string, Exec>();
  const pending = [main];
  let members: Map<string, string> | undefined;
  for (const { interprets, externalCalls } of pending) {
    if (!interprets && externalCalls.length === 0) continue;
    members ??= membersOf(library, codePage);
    // Nobody can tell beforehand what an INTERPRET will call.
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

/** The script's function gives a `RexxModule`. Throws BAD_EXIT. */
export function bundleRexx(projectDir: string, path: string, options: BundleOptions): Bundle {
  const [main, routines] = compileAll(projectDir, path, options);
  const lines: string[] = [];
  const origins: Origin[] = [];
  const execs: Exec[] = [];
  function write(before: string, exec: Exec, after: string): void {
    const source = execs.push(exec) - 1;
    for (const [index, text] of [before, ...exec.code.split("\n"), after].entries()) {
      const line = exec.lines[index - 1];
      lines.push(text);
      origins[lines.length - 1] = line ? [source, line] : undefined;
    }
  }

  lines.push('(function () { "use strict"; const library = new Map();');
  for (const [name, routine] of routines) write(`library.set(${JSON.stringify(name)}, () => (`, routine, "));");
  // Last, because a debugger first stops in the last source of a bundle.
  write("return { library, main: (", main, ") }; })");
  const code = lines.join("\n");
  return {
    name: main.name,
    dir: realpathSync(projectDir),
    code,
    sourceMap: lineMap(execs, origins),
    hash: hash("sha256", code),
    files: [...new Set(execs.map((exec) => exec.path))],
    rexx: { interprets: execs.some(({ interprets }) => interprets) },
  };
}
