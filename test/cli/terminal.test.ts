import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { columns } from "../../src/cli/terminal.ts";

/** What `colorize` prints in a process whose standard output says that it is a terminal, or that it is not. */
function painted(isTTY, env = {}) {
  const script = `import { WriteStream } from "node:tty";
import { colorize } from "${new URL("../../src/cli/terminal.ts", import.meta.url)}";
if (${isTTY}) Object.assign(process.stdout, { isTTY: true, getColorDepth: WriteStream.prototype.getColorDepth });
process.stdout.write(colorize("red", "x"));`;
  const options = { env: { TERM: "xterm-256color", ...env }, encoding: "utf8" };
  return execFileSync(process.execPath, ["--input-type=module", "-e", script], options);
}

test("colour appears only on a terminal, and not under NO_COLOR", () => {
  expect([painted(true), painted(false), painted(true, { NO_COLOR: "1" })]).toEqual(["\x1b[31mx\x1b[39m", "x", "x"]);
});

test("columns are as wide as their widest cell, and lines have no trailing blanks", () => {
  expect(
    columns(
      [
        ["a", "bb"],
        ["ccc", ""],
      ],
      " ",
    ),
  ).toEqual([" a    bb", " ccc"]);
});
