import { Command } from "commander";
import { vi } from "vitest";
import * as call from "../../src/cli/commands/call/index.ts";
import * as command from "../../src/cli/commands/command/index.ts";
import * as dataset from "../../src/cli/commands/dataset/index.ts";
import * as layout from "../../src/cli/commands/layout/index.ts";
import * as packages from "../../src/cli/commands/package/index.ts";
import * as trace from "../../src/cli/commands/trace/index.ts";
import * as user from "../../src/cli/commands/user/index.ts";
import { addProjectOptions } from "../../src/cli/options.ts";

/** Runs a command line in this process, which saves the second that a new one takes. One at a time. */
export async function hllxHere(args, { cwd }) {
  const program = addProjectOptions(new Command("hllx")).exitOverride();
  for (const { register } of [call, command, dataset, layout, packages, trace, user]) register(program);
  await packages.registerVerbs(program, args);
  const home = process.cwd();
  let stdout = "";
  const output = vi.spyOn(process.stdout, "write").mockImplementation((text) => ((stdout += text), true));
  vi.stubEnv("FORCE_COLOR", "0");
  process.chdir(cwd);
  try {
    await program.parseAsync(args, { from: "user" });
    return { status: process.exitCode ?? 0, stdout };
  } finally {
    process.chdir(home);
    process.exitCode = undefined;
    vi.unstubAllEnvs();
    output.mockRestore();
  }
}
