import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const importHelp = `
The copybook may be as it came off the mainframe: in EBCDIC, with sequence
numbers. A field whose name is not known here is added as a new one. If it is
one of hllx's fields under another name, say so with --match; hllx.yaml keeps
the answer. The exit status is 4 if the report needs your attention.

Examples:
  hllx layout import PCRE copy/CMNCXPCR.cpy
  hllx layout import PCRE copy/CMNCXPCR.cpy --match PCRTTITL=packageTitle
  hllx layout import PCRE copy/CMNCXPCR.cpy --match PCRTVB5=siteInfo PCRTSITE=siteInfo.siteName`;

export function register(program: Command): void {
  const layout = program.command("layout").description("print an area's COBOL copybook, or import your site's");
  addCommand(layout, "copybook", { json: false })
    .description("print an area's layout as a COBOL copybook")
    .argument("<area>", "an area, such as PCRE")
    .action(async (area: string, options: CommonOptions) => (await import("./run.ts")).printCopybook(area, options));
  addCommand(layout, "import")
    .description("take an area's layout from your site's copybook, and write it to hllx.yaml")
    .argument("<area>", "an area, such as PCRE")
    .argument("<file>", "the copybook, or - for standard input")
    .option("--match <theirs=ours...>", "say which of hllx's fields or chains a name in the copybook is")
    .option("--dry-run", "report, but do not write hllx.yaml")
    .addHelpText("after", importHelp)
    .action(async (area: string, file: string, options: CommonOptions) =>
      (await import("./run.ts")).importCopybook(area, file, options),
    );
}
