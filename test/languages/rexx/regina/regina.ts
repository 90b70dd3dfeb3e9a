// Debian's Regina, which .ci/packages installs. Guard a test that needs it with `test.runIf(hasRegina)`.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describeRun } from "./case-file.ts";

const program = "/usr/bin/rexx";
const version = spawnSync(program, ["-v"], { encoding: "utf8" });
/** Other releases have other bugs, so only this one can confirm the recorded outputs. */
export const hasRegina = /Regina_3\.6\b/.test(`${version.stdout}${version.stderr}`);

/** What each program gives. One shell starts them all, which is several times cheaper than Node doing it. */
export function runInRegina(sources: string[]): string[][] {
  const dir = mkdtempSync(join(tmpdir(), "hllx-regina-"));
  try {
    const script = sources.map((source, index) => {
      writeFileSync(join(dir, `${index}.rexx`), `${source}\n`, "latin1");
      return `${program} ./${index}.rexx 2>&1 </dev/null; echo "~~~ $?"\n`;
    });
    // By default Regina hands an unknown function to the shell.
    const env = { PATH: dir, LC_ALL: "C", REGINA_OPTIONS: "NOEXT_COMMANDS_AS_FUNCS" };
    const options = { cwd: dir, env, input: script.join(""), encoding: "latin1", maxBuffer: Infinity } as const;
    const text = execFileSync("/bin/sh", options);
    return [...text.matchAll(/([^]*?)~~~ (\d+)\n/g)].map(([, printed, status]) => describe(printed, status));
  } finally {
    rmSync(dir, { recursive: true, force: true });
  }
}

function describe(printed: string, status: string): string[] {
  const lines = printed.split("\n").slice(0, -1);
  const errorAt = lines.findIndex((line) => /^Error \d+ running /.test(line));
  if (errorAt < 0) return describeRun(lines, undefined, status === "0" ? undefined : status);
  const [, number, line] = /^Error (\d+) running "[^"]*"(?:, line (\d+))?/.exec(lines[errorAt]);
  const said = lines.slice(0, errorAt).filter((text) => !/^ *\d* \+\+\+ /.test(text));
  return describeRun(said, { number: Number(number), line: Number(line ?? 1) });
}
