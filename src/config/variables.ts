// A project's environment variables: those of the process, and then those of its .env file.
import { statSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { readText } from "../common/decode.ts";
import { messageOf } from "../common/errors.ts";

/** Gives a variable's value without the blanks around it, or "" if it is not set. */
export type ReadVariable = (name: string) => string;

const envFileName = ".env";

/** `process.env` is never changed, because one process may hold the hosts of several projects. */
export function readVariables(dir: string, warn: (text: string) => void): ReadVariable {
  const fromFile = readEnvFile(join(dir, envFileName), warn);
  // Trimmed, because a value from a file or a secret store often ends in a newline.
  return (name) => ((Object.hasOwn(process.env, name) ? process.env[name] : fromFile.get(name)) ?? "").trim();
}

const maxLinesReported = 10;

/** An assignment, whose quoted value may span lines; a comment or a blank line; or else, in the group, any other line. */
const envEntry =
  /[ \t]*(?:export[ \t]+)?[\w.-]+[ \t]*=[ \t]*(?:"[^"]*"|'[^']*'|`[^`]*`|(?![ \t"'`]))[^\n]*\n|[ \t\r]*(?:#[^\n]*)?\n|([^\n]*\n)/g;

/** The numbers of the lines that Node skips or misreads without a word. */
function malformedLines(text: string): number[] {
  const found: number[] = [];
  let line = 1;
  for (const [entry, other] of `${text}\n`.matchAll(envEntry)) {
    if (other) found.push(line);
    line += entry.split("\n").length - 1;
  }
  return found;
}

/** A problem is only a warning, because the file may be meant for another tool. */
function readEnvFile(path: string, warn: (text: string) => void): Map<string, string | undefined> {
  try {
    // Python's virtual environments are often folders of this name.
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return new Map();
    const text = readText(path, { label: envFileName, maxBytes: 1_000_000, code: "BAD_CONFIG" });
    for (const line of malformedLines(text).slice(0, maxLinesReported)) {
      // The line is not shown, because it may hold a secret.
      warn(`${envFileName}:${line}: this line should be NAME=value, with any quotes closed.`);
    }
    // One entry at a time, because Node takes the next line for the value of `NAME= `.
    const entries = `${text}\n`.match(envEntry) ?? [];
    return new Map(entries.flatMap((entry) => Object.entries(parseEnv(entry))));
  } catch (error) {
    warn(messageOf(error));
    return new Map();
  }
}

/** Fills in each `${NAME}` and `${NAME:-default}`. `$${` stands for `${` itself. */
export function expandVariables(text: string, variable: ReadVariable, report: (problem: string) => void): string {
  return text.replace(/\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-([^{}]*))?\})?/g, (match, name?: string, fallback?: string) => {
    if (match === "$${") return "${";
    const value = name === undefined ? undefined : variable(name) || fallback;
    if (name === undefined) report("a variable is written ${NAME} or ${NAME:-default}. For the text ${, write $${.");
    else if (value === undefined) report(`the variable ${name} is not set. Set it in the environment or in .env.`);
    return value ?? "";
  });
}
