import type { Command } from "commander";
import { addCommand } from "../../options.ts";
import type { InitOptions } from "./run.ts";

const help = `
No file is overwritten; an existing package.json only gets the missing entries,
and an existing .gitignore a line for .env.
hllx is on no registry, so unless the project depends on it already, or --from
says where to get it, a copy of this hllx is packed into vendor/.

Exit status: 0 ready, 4 written but not installed, 12 bad input.

Examples:
  hllx init site-exits
  hllx init --from git+https://git.example.com/tools/hllx.git`;

export function register(program: Command): void {
  addCommand(program, "init")
    .description("make a project with one exit and its test")
    .argument("[folder]", "where to make it (default: --dir)")
    .option("--from <source>", "the tarball or git URL from which the project gets hllx")
    .option("--no-install", "do not run npm install")
    .addHelpText("after", help)
    .action(async (folder: string | undefined, options: InitOptions) => {
      const { init } = await import("./run.ts");
      init(folder ?? options.dir, options);
    });
}
