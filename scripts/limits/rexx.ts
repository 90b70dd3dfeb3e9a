// The limits of the REXX language, tried in this process.
import { readExec } from "../../src/languages/rexx/host/files.ts";
import { bundleRexx } from "../../src/languages/rexx/host/bundle.ts";
import { checkExecs } from "../../src/languages/rexx/host/check.ts";
import { runRexx } from "../../test/languages/rexx/support.ts";
import { fileTrial, filled, folderWith, type Trial } from "./trial.ts";

function rexxTrial(row: string, limit: number, error: number, source: (size: number) => string, more = {}): Trial {
  const attempt = async (size: number) => (await runRexx(source(size))).error?.message;
  return { row, limit, says: new RegExp(`Error ${error}:`), attempt, ...more };
}

const program = "A program, or the string of an INTERPRET";

/** `hllx check` of a program that is as hard for it as we know how to make one. */
function checkTrial(kind: string, unit: string, head = ""): Trial {
  function attempt(size: number): string | undefined {
    const dir = folderWith({ "a.rexx": filled(size, unit, head) });
    const found = checkExecs(dir, [`${dir}/a.rexx`], { codePage: "1047", library: [] });
    return found.find(({ text }) => text.includes("Error 5:"))?.text;
  }
  return { row: program, kind: `check, ${kind}`, limit: 1_048_576, far: 2_000_000, says: /Error 5:/, attempt };
}

const files = "A REXX file; an exit with its routines";
const comment = "/* ------------------------------------------------------------------ */\n";

function bundleRoutines(size: number): void {
  const routines = Array.from({ length: 20 }, (_, i) => [`lib/R${i}.rexx`, filled(size / 20, comment, "return\n")]);
  const dir = folderWith({
    "a.rexx": routines.map((_, i) => `call R${i}\n`).join(""),
    ...Object.fromEntries(routines),
  });
  bundleRexx(dir, `${dir}/a.rexx`, { codePage: "1047", library: [`${dir}/lib`] });
}

// prettier-ignore
export const rexxTrials: Trial[] = [
  fileTrial(files, 2_000_000, "a.rexx", (size) => filled(size, comment), (path) => readExec(path, "a.rexx")),
  { row: files, limit: 10_000_000, margin: 1000, far: 20e6, says: /10,000,000/, attempt: bundleRoutines },
  rexxTrial(program, 1_048_576, 5, (n) => filled(n, "if total > 5 then total = total - 1; else total = 9\n", "total = 0\n"), { kind: "run" }),
  checkTrial("unknown commands", "a;"),
  checkTrial("syntax errors", ");"),
  checkTrial("one long value", "a;", `b = '${"x".repeat(240)}'; a = a${" b".repeat(200)};`),
  rexxTrial("DO, IF and SELECT within one another; ELSE IF counts", 250, 11, (n) => "do;".repeat(n) + "end;".repeat(n), { far: 100_000 }),
  rexxTrial("A symbol or a literal string", 250, 30, (n) => `a = '${"x".repeat(n)}'`, { far: 1e6 }),
  rexxTrial("Parentheses within one another", 100, 39, (n) => `a = ${"(".repeat(n)}1${")".repeat(n)}`, { far: 100_000 }),
  rexxTrial("Operators in a clause; arguments in a call", 500, 39, (n) => `a = 1${" 1".repeat(n)}`, { kind: "operators", far: 100_000 }),
  rexxTrial("Operators in a clause; arguments in a call", 500, 39, (n) => `call f ${Array(n).fill(1)}; f: exit`, { kind: "arguments", far: 100_000 }),
  rexxTrial("Operations within one another, as in `a + b + c`", 250, 39, (n) => `b = 1; a = b${"+b".repeat(n)}`, { margin: 1, far: 500 }),
  rexxTrial("Active calls and INTERPRETs", 1000, 11, (n) => `call f 1; exit; f: if arg(1) < ${n} then call f arg(1) + 1; return`, { margin: 1, far: 1e8 }),
  rexxTrial("A value; a function refuses before it makes one", 16_777_216, 5, (n) => `a = copies('x', ${n})`, { far: 999_999_999 }),
  rexxTrial("NUMERIC DIGITS", 10_000, 33, (n) => `numeric digits ${n}; a = (1 / 7) ** 999`),
  rexxTrial("The exponent of a result", 999_999_999, 42, (n) => `a = 1E${Math.floor(n / 2)} * 1E${Math.ceil(n / 2)}`, { far: 1_999_999_998 }),
  rexxTrial("The name of an ADDRESS environment", 8, 29, (n) => `address value copies('A', ${n})`, { far: 1e6 }),
  rexxTrial("Arguments of MAX and MIN", 20, 40, (n) => `a = max(${Array(n).fill(1)})`),
  rexxTrial("The range of RANDOM", 100_000, 40, (n) => `a = random(0, ${n})`),
];
