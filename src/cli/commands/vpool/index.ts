import { type Command, InvalidArgumentError, Option } from "commander";
import { type CodePage, codePageNumber, codePages } from "../../../common/code-pages.ts";
import { addCommand } from "../../options.ts";
import type { PoolOptions, TransferOptions } from "./run.ts";

/** Adds the options for the access check against profile HLLX.VPOOL. */
function addClaimOptions(command: Command): Command {
  return command
    .option("--class <class>", "the security class of profile HLLX.VPOOL (default: $CHGMAN)")
    .option("--user <id>", "the user to check: no password is checked (default: your login name)");
}

function readCodePage(typed: string): CodePage {
  const codePage = codePages.find((known) => known === codePageNumber(typed));
  if (!codePage) throw new InvalidArgumentError(`Allowed choices are ${codePages.join(", ")}.`);
  return codePage;
}

const help = `
A deck:
  * Everything that WSER58 has
  ACTION=LIST
  POOL=WSER58
  VARNAME=*

The actions are LIST, INSERT, DELETE and UPDATE. INSERT and UPDATE also need VARVALUE=.
In a job, each CMNHLLVP step runs with its in-stream SYSIN, and PARM is the class.`;

export function register(program: Command): void {
  const vpool = program.command("vpool").description("read and maintain the variable pool");

  addClaimOptions(addCommand(vpool, "get"))
    .description("print a variable's value")
    .argument("<pool>", "the pool's name")
    .argument("<name>", "the variable's name")
    .action(async (pool: string, name: string, options: PoolOptions) => {
      await (await import("./run.ts")).getVariable(pool, name, options);
    });

  addClaimOptions(addCommand(vpool, "run"))
    .description("run a deck of CMNHLLVP control cards")
    .argument("<sysin>", "the deck or a JCL job that holds it, or - for standard input")
    .option("--step <name>", "run only this step of a job")
    .option("--dry-run", "show what the deck would do, and change nothing")
    .addHelpText("after", help)
    .action(async (sysin: string, options: PoolOptions & { step?: string }) => {
      await (await import("./run.ts")).runSysin(sysin, options);
    });

  const addWithFormat = (name: string, defaultFormat: string): Command =>
    addClaimOptions(addCommand(vpool, name))
      .addOption(
        new Option("--format <format>", `JSON Lines or KSDS records; ${defaultFormat}`).choices(["jsonl", "ksds"]),
      )
      .addOption(
        new Option("--code-page <number>", "the code page of KSDS records; by default, codePage in hllx.yaml")
          .choices(codePages)
          .argParser(readCodePage),
      );

  addWithFormat("export", "by default jsonl, unless the file ends in .ksds")
    .description("write every variable to a file")
    .argument("[file]", "the file, or - for standard output", "-")
    .option("--replace", "write over the file if it exists")
    .action(async (path: string, options: TransferOptions) => {
      await (await import("./run.ts")).exportTo(path, options);
    });

  addWithFormat("import", "by default, detected from the content")
    .description("add the variables in a file: all of them, or none")
    .argument("<file>", "the file, or - for standard input")
    .option("--replace", "write over stored variables that differ")
    .option("--dry-run", "check the file and count the changes, but make none")
    .action(async (path: string, options: TransferOptions) => {
      await (await import("./run.ts")).importFrom(path, options);
    });
}
