import { join } from "node:path";
import type { Command } from "commander";
import { plural, printable } from "../../../common/text.ts";
import { addCommand, type CommonOptions } from "../../options.ts";
import { columns, complain, print, printJson, status } from "../../terminal.ts";

const defaultSite = "site.yaml";

const help = `
A file may hold several replies, in UTF-8, UTF-16, Latin-1, or EBCDIC in the
project's code page. A row that the site file already has gets the reply's
values; nothing is removed. The exit status is 4 if anything was left out.

Examples:
  hllx zmf import replies/*.xml
  hllx zmf import libtypes.xml --appl ACTP`;

export function register(program: Command): void {
  const zmf = program.command("zmf").description("fill the local ZMF with your site's data");
  addCommand(zmf, "import")
    .description("add the rows of saved XML replies to the site file")
    .argument("<files...>", "replies saved from a ZMF, or - for standard input")
    .option("--appl <name>", "the application of results that do not name theirs")
    .addHelpText("after", help)
    .action(importFiles);
}

async function importFiles(files: string[], { dir, json, appl }: CommonOptions & { appl?: string }): Promise<void> {
  const [{ configName, loadConfig }, { importReplies, nameSite }] = await Promise.all([
    import("../../../config/load.ts"),
    import("../../../services/zmf/import/index.ts"),
  ]);
  const config = loadConfig(dir);
  const site = config.zmf.site ?? join(config.dir, defaultSite);
  const report = importReplies(files, { dir: config.dir, codePage: config.codePage, site, applName: appl });
  const hasRows = report.services.some(({ added, updated, unchanged }) => added + updated + unchanged > 0);
  const mustName = hasRows && config.zmf.site === undefined;
  if (mustName) nameSite(join(config.dir, configName), defaultSite, config);

  for (const warning of report.warnings) complain(`warning: ${warning}`);
  for (const skipped of report.skipped) complain(skipped);
  if (report.skipped.length > 0) process.exitCode = status.warning;
  if (json) return printJson(report);
  const counts = report.services.map(({ name, added, updated, unchanged }) => [
    name,
    `${plural(added, "row")} added, ${updated} updated, ${unchanged} unchanged`,
  ]);
  print(...columns(counts), `${printable(report.site)} ${report.written ? "was written" : "was not changed"}.`);
  if (mustName) print(`${configName} now names it as the site file.`);
}
