import { execFile } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { folder, root } from "../support/project.ts";

test("the demo shows a refusal, a change, the trace and its page on one screen", async () => {
  // A copy, so that the test leaves no trace or state in the checkout.
  const dir = folder();
  for (const name of ["hllx.yaml", "package.json", "exits", "samples"]) {
    cpSync(join(root, name), join(dir, name), { recursive: true });
  }
  symlinkSync(join(root, "src"), join(dir, "src"));
  const { stdout } = await promisify(execFile)(process.execPath, ["samples/demo.ts"], { cwd: dir });
  expect(stdout).toMatch(/refused[^]*Work request needed[^]*proceed[^]*Application: ACTP Accounts Payable/);
  expect(stdout).toMatch(
    /==== TRC00001:2 {2}PCRE00XM.*\n.*zmf\.list\("PARMS APL LIST"[^]*\(PCRTVB1\): 3 blocks\n {2}\+/,
  );
  expect(readFileSync(fileURLToPath(/Open (\S+)/.exec(stdout)[1]), "utf8")).toMatch(/^<!doctype html>/i);
  expect(stdout.split("\n").length).toBeLessThan(35);
});
