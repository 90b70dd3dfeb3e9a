import type { Command } from "commander";
import type * as actions from "./run.ts";
import { addCommand } from "../../options.ts";

const help = `
Examples:
  hllx dataset load CMN.RULES rules/
  hllx dataset load "CMN.RULES(NAMES)" names.txt --replace
  hllx dataset baseline ACTP.BASE.SRC src/ --appl ACTP --type SRC
  hllx dataset list "ACTP.*"
  hllx dataset show "ACTP.BASE.SRC(ACPSRC1A)" --level 1`;

const target = "a data set, or 'LIBRARY(MEMBER)'";

export function register(program: Command): void {
  const dataset = program
    .command("dataset")
    .description("load, baseline and look at data sets")
    .addHelpText("after", help);
  const add = (name: keyof typeof actions, description: string): Command =>
    addCommand(dataset, name)
      .description(description)
      .action(async (...args: unknown[]) => {
        const action = (await import("./run.ts"))[name] as (...args: unknown[]) => Promise<void>;
        await action(...args);
      });
  const addLoader = (name: "load" | "baseline", description: string): Command =>
    add(name, description)
      .argument("<name>", target)
      .argument("<path>", "a folder, a file, or - for standard input")
      .option("--recfm <format>", "the record format of a new data set (default: FB)")
      .option("--lrecl <length>", "the record length of a new data set (default: 80, or 255 if variable)")
      .option("--user <id>", "the user in the members' statistics");

  addLoader("load", "store a folder as a library, or a file as a member or a sequential data set").option(
    "--replace",
    "write over stored content that differs",
  );
  addLoader("baseline", "add a level to each member whose file differs, keeping the older ones")
    .option("--appl <name>", "the application, by which DSS SERVICE BASESTAT finds the library")
    .option("--type <type>", "the library type, which goes with --appl")
    .option("--delta <name>", "the library of older levels (default: NAME.DELTA)");
  add("list", "list the data sets").argument("[pattern]", "a name with * or ?", "*");
  add("show", "print a library's directory, or the records of a member or a sequential data set")
    .argument("<name>", target)
    .option("--level <number>", "a baseline level: 0 is the current one, 1 the one before");
  add("reset", "discard stored changes, and use the site file's content again").argument("<name>", target);
}
