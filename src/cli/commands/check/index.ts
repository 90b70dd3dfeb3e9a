import type { Command } from "commander";
import { plural } from "../../../common/text.ts";
import { addCommand, type CommonOptions } from "../../options.ts";
import { printError, colorize, print, printJson, status } from "../../terminal.ts";

const help = `
Reads hllx.yaml and the site file, bundles every exit, active or not, and
type-checks the TypeScript ones under "strict". It runs the top level of each
module in an enclave, but calls no exit. It also finds misspelt verdict keys,
cursor fields and settings, and globals that an enclave lacks, in packages too.

It needs no node_modules or tsconfig.json. From a tsconfig.json it takes "paths",
"baseUrl" and the .d.ts files that it includes. For your editor, it writes the
schema of hllx.yaml and the types of settings, site fields and globals in .hllx/.

In REXX exits and the routines they call, it lists syntax errors, missing labels
and routines, and the commands and functions that are not supported here.

It warns of security classes and profiles that protect nothing, and notes what
version 1 of hllx.yaml leaves open. A note does not change the exit status.

Exit status: 0 clean, 4 warnings only, 12 errors.

Examples:
  hllx check
  hllx check --dir ../site-exits --json`;

export function register(program: Command): void {
  addCommand(program, "check")
    .description("validate the configuration, and type-check, bundle and load each exit")
    .addHelpText("after", help)
    .action(check);
}

async function check({ dir, json }: CommonOptions): Promise<void> {
  const { checkProject } = await import("../../../tools/check/index.ts");
  const report = await checkProject(dir);
  const { errors, warnings, notes = [], modules } = report;
  process.exitCode = errors.length > 0 ? status.badInput : warnings.length > 0 ? status.warning : status.ok;
  if (json) return printJson(report);

  for (const message of [...errors, ...warnings.map((warning) => `warning: ${warning}`)]) printError(message);
  for (const note of notes) printError(`note: ${note}`);
  const counts = Object.entries({ error: errors.length, warning: warnings.length })
    .filter(([, count]) => count > 0)
    .map(([noun, count]) => plural(count, noun));
  const colour = errors.length > 0 ? "red" : warnings.length > 0 ? "yellow" : "green";
  const checked =
    modules.length > 0 || errors.length === 0
      ? `the configuration and ${plural(modules.length, "exit module")}`
      : "the configuration";
  print(`Checked ${checked}: ${colorize(colour, counts.join(", ") || "no problems")}.`);
}
