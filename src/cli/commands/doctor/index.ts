import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const help = `
Tries Node, the sandbox, the folders that hllx writes in, the state databases,
each database in hllx.yaml, and the optional tools. It runs none of your exits
and changes no data. Run it as the user that runs hllx, with the same variables.
For mistakes in the project itself, use hllx check.

Exit status: 0 no fault, 8 a fault. An optional tool is a fault only if the
project needs it.

Examples:
  hllx doctor
  hllx doctor --env prod --json`;

export function register(program: Command): void {
  addCommand(program, "doctor")
    .description("say what on this machine would keep hllx from working, and what to do")
    .addHelpText("after", help)
    .action(async (options: CommonOptions) => {
      const { doctor } = await import("./run.ts");
      await doctor(options);
    });
}
