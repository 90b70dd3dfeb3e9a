import type { Command } from "commander";
import { addCommand, addDataOptions, type CommonOptions, type DataOptions } from "../../options.ts";

const help = `
The file holds the PCRE fields, which \`hllx points PCRE\` lists. An installDate of
"next" is the first day after today on which the site's calendar has room.

Examples:
  hllx package create samples/packages/create.yaml --user WSER58
  hllx package create samples/packages/create.yaml --set workChangeRequest=

Exit status: 0 created, 4 refused by an exit or created with a warning,
8 an exit failed or ZMF rejected the package, 12 bad input.`;

export function register(program: Command): void {
  const parent = program.command("package").description("run a package function with all of its exits");
  addDataOptions(addCommand(parent, "create"))
    .summary("create a package, and show what each exit did")
    .description("Run the exits of each panel, then create the package in the local ZMF between its service exits.")
    .argument("<file>", "the package as JSON or YAML; - is standard input")
    .addHelpText("after", help)
    .action(async (file: string, options: CommonOptions & DataOptions) => {
      const { createPackage } = await import("./run.ts");
      await createPackage(file, options);
    });
}
