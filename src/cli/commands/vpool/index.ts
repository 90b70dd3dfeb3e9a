import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";
import { addTransferCommands } from "./transfer.ts";

export interface PoolOptions extends CommonOptions {
  class?: string;
  user?: string;
  dryRun?: boolean;
}

/** Adds the options by which profile HLLX.VPOOL is checked. */
export function addClaimOptions(command: Command): Command {
  return command
    .option("--class <class>", "the security class of profile HLLX.VPOOL (default: $CHGMAN)")
    .option("--user <id>", "the user to check: a claim, not a login (default: your login name)");
}

const help = `
A deck:
  * Everything that WSER58 has
  ACTION=LIST
  POOL=WSER58
  VARNAME=*

The actions are LIST, INSERT, DELETE and UPDATE. INSERT and UPDATE also need VARVALUE=.`;

export function register(program: Command): void {
  const vpool = program.command("vpool").description("read and maintain the variable pool");

  addClaimOptions(addCommand(vpool, "get"))
    .description("print a variable's value")
    .argument("<pool>", "the pool's name")
    .argument("<name>", "the variable's name")
    .action(async (pool: string, name: string, options: PoolOptions) => {
      await (await import("./utility.ts")).getVariable(pool, name, options);
    });

  addClaimOptions(addCommand(vpool, "run"))
    .description("run a deck of CMNHLLVP control cards")
    .argument("<sysin>", "the deck, or - for standard input")
    .option("--dry-run", "show what the deck would do, and change nothing")
    .addHelpText("after", help)
    .action(async (sysin: string, options: PoolOptions) => {
      await (await import("./utility.ts")).runSysin(sysin, options);
    });

  addTransferCommands((name) => addClaimOptions(addCommand(vpool, name)));
}
