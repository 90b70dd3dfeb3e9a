import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { shellWord } from "../../src/common/shell.ts";
import { unixTest } from "../support/platform.ts";

unixTest("sh reads each word back as it was", () => {
  const words = ["plain", "Site Exits", "it's", "$HOME", "a\\b", "*", '"'];
  const line = words.map((word) => shellWord(word)).join(" ");
  expect(execFileSync("sh", ["-c", `printf '%s\\n' ${line}`], { encoding: "utf8" })).toBe(`${words.join("\n")}\n`);
});

test.each([
  ["C:\\work\\exits", "C:\\work\\exits"],
  ["..\\Site Exits", '"..\\Site Exits"'],
  ["it's R&D", `"it's R&D"`],
  ["Site Exits\\", '"Site Exits\\\\"'],
])("on Windows, %s is written %s", (word, written) => {
  expect(shellWord(word, "win32")).toBe(written);
});
