import { type Command, InvalidArgumentError, Option } from "commander";
import { type CodePage, codePageNumber, codePages } from "../../../common/code-pages.ts";
import { HllxError } from "../../../common/errors.ts";
import { labelOf } from "../../../common/read-file.ts";
import { grouped, plural, printable } from "../../../common/text.ts";
import type { Claim, PoolPlace } from "../../../services/vpool/outside.ts";
import type { Format } from "../../../services/vpool/transfer/export.ts";
import { complain, print, printJson, status } from "../../terminal.ts";
import type { PoolOptions } from "./index.ts";

interface Options extends PoolOptions {
  format?: Format;
  codePage?: CodePage;
  replace?: boolean;
}

async function prepare(options: Options): Promise<{ config: PoolPlace; claim: Claim; codePage: CodePage }> {
  const config = (await import("../../../config/load.ts")).loadConfig(options.dir);
  const { readUserid } = await import("../../../host/identity.ts");
  const claim = { userid: readUserid(options.user), className: options.class };
  return { config, claim, codePage: options.codePage ?? config.codePage };
}

const describe = (format: Format, codePage: CodePage): string =>
  format === "ksds" ? `KSDS records, code page ${codePage}` : "JSON Lines";

async function exportTo(path: string, options: Options): Promise<void> {
  const format = options.format ?? (/\.ksds$/i.test(path) ? "ksds" : "jsonl");
  if (path === "-" && options.json) {
    throw new HllxError("BAD_INPUT", "--json prints a summary, so name a file for the export itself.");
  }
  if (path === "-" && format === "ksds" && process.stdout.isTTY) {
    throw new HllxError("BAD_INPUT", "KSDS records are binary. Name a file, or redirect standard output.");
  }
  const { config, claim, codePage } = await prepare(options);
  const { exportPool } = await import("../../../services/vpool/transfer/index.ts");
  const exported = await exportPool(config, claim, path, { ...options, format, codePage });
  if (options.json) printJson({ format, exported });
  else if (path !== "-") {
    print(`Exported ${plural(exported, "variable")} to ${printable(path)} (${describe(format, codePage)}).`);
  }
}

async function importFrom(path: string, options: Options): Promise<void> {
  const { config, claim, codePage } = await prepare(options);
  const { importPool } = await import("../../../services/vpool/transfer/index.ts");
  const { dryRun = false } = options;
  const imported = await importPool(config, { ...claim, dryRun }, path, { ...options, codePage });
  const { format, added, replaced, unchanged } = imported;
  const count = added + replaced + unchanged;
  if (options.json) printJson({ ...imported, dryRun });
  else if (count > 0) {
    const source = `${printable(labelOf(path))} (${describe(format, codePage)})`;
    const counts = `${grouped(added)} new, ${grouped(replaced)} replaced, ${grouped(unchanged)} unchanged`;
    print(`${dryRun ? "Would import" : "Imported"} ${plural(count, "variable")} from ${source}: ${counts}.`);
  }
  if (count > 0) return;
  // An empty file is more often a failed transfer than an empty pool.
  complain(`warning: ${labelOf(path)} holds no variables.`);
  process.exitCode = status.warning;
}

function readCodePage(typed: string): CodePage {
  const codePage = codePages.find((known) => known === codePageNumber(typed));
  if (!codePage) throw new InvalidArgumentError(`Allowed choices are ${codePages.join(", ")}.`);
  return codePage;
}

/** `add` makes a subcommand of `hllx vpool` with the options that they all take. */
export function addTransferCommands(add: (name: string) => Command): void {
  const addWithFormat = (name: string, defaultFormat: string): Command =>
    add(name)
      .addOption(
        new Option("--format <format>", `JSON Lines or KSDS records; ${defaultFormat}`).choices(["jsonl", "ksds"]),
      )
      .addOption(
        new Option("--code-page <number>", "of KSDS records; by default, codePage in hllx.yaml")
          .choices(codePages)
          .argParser(readCodePage),
      );

  addWithFormat("export", "by default jsonl, unless the file ends in .ksds")
    .description("write every variable to a file")
    .argument("[file]", "the file, or - for standard output", "-")
    .option("--replace", "write over the file if it exists")
    .action(exportTo);

  addWithFormat("import", "by default, what the content shows")
    .description("add the variables in a file: all of them, or none")
    .argument("<file>", "the file, or - for standard input")
    .option("--replace", "write over stored variables that differ")
    .option("--dry-run", "check the file and count the changes, but make none")
    .action(importFrom);
}
