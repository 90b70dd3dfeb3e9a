import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const help = `
A file may hold several replies, in UTF-8, UTF-16, Latin-1, or EBCDIC in the
project's code page. It may be a SYSOUT listing with carriage control. A row
that the site file already has gets the reply's values; nothing is removed.
The exit status is 4 if anything was left out.

Examples:
  hllx zmf import replies/*.xml
  hllx zmf import libtypes.xml --appl ACTP`;

export function register(program: Command): void {
  const zmf = program.command("zmf").description("fill the local ZMF with your site's data");
  addCommand(zmf, "import")
    .description("add the rows of saved XML replies to the site file")
    .argument("<files...>", "replies saved from a ZMF, or - for standard input")
    .option("--appl <name>", "the application for results that do not name one")
    .addHelpText("after", help)
    .action(async (files: string[], options: CommonOptions) => (await import("./run.ts")).importFiles(files, options));
}
