import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { plural, printable } from "../../../common/text.ts";
import { configName, loadConfig } from "../../../config/load.ts";
import { importReplies, nameSite } from "../../../services/zmf/import/index.ts";
import type { CommonOptions } from "../../options.ts";
import { columns, printError, print, printJson, status } from "../../terminal.ts";

const defaultSite = "site.yaml";

export function importFiles(files: string[], { dir, json, appl }: CommonOptions & { appl?: string }): void {
  // Parsing makes much garbage, for which V8 would let the heap grow to four times what is in use.
  setFlagsFromString("--heap-growing-percent=30");
  setFlagsFromString("--semi-space-growth-factor=1");
  const config = loadConfig(dir);
  const site = config.zmf.site ?? join(config.dir, defaultSite);
  function describeClassChange(oldClass: string, newClass: string): string {
    const effect = config.security?.[oldClass]
      ? `The profiles under ${oldClass} in ${configName} no longer protect applications: move them to ${newClass}.`
      : `Only profiles in class ${newClass} now protect applications.`;
    return printable(`resourceClassName changed from ${oldClass} to ${newClass}. ${effect}`);
  }
  const { codePage } = config;
  const report = importReplies(files, { dir: config.dir, codePage, site, applName: appl, describeClassChange });
  const hasRows = report.services.some(({ added, updated, unchanged }) => added + updated + unchanged > 0);
  const mustName = hasRows && config.zmf.site === undefined;
  if (mustName) nameSite(join(config.dir, configName), defaultSite, config);

  for (const warning of report.warnings) printError(`warning: ${warning}`);
  for (const skipped of report.skipped) printError(skipped);
  if (report.skipped.length > 0) process.exitCode = status.warning;
  if (json) return printJson(report);
  const counts = report.services.map(({ name, added, updated, unchanged }) => [
    name,
    `${plural(added, "row")} added, ${updated} updated, ${unchanged} unchanged`,
  ]);
  print(...columns(counts), `${printable(report.site)} ${report.written ? "was written" : "was not changed"}.`);
  if (mustName) print(`${configName} now names it as the site file.`);
}
