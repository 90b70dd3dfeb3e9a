import { InvalidArgumentError, type Command } from "commander";

export interface CommonOptions {
  dir: string;
  json?: boolean;
}

/** Adds a command with the options that all of them take. */
export function addCommand(parent: Command, name: string, { json = true }: { json?: boolean } = {}): Command {
  const command = parent.command(name).option("--dir <folder>", "the project: a folder with hllx.yaml", ".");
  return json ? command.option("--json", "print the result as JSON") : command;
}

export function readPort(text: string): number {
  if (/^\d{1,5}$/.test(text.trim()) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

export interface DataOptions {
  set?: string[];
  user?: string;
  origin: string;
}

/** Adds the options of a command that gives data to exits. */
export function addDataOptions(command: Command): Command {
  return command
    .option(
      "--set <name=value>",
      "set a field, overriding the file; repeat it for each line of a chain",
      (value, earlier: string[] | undefined) => [...(earlier ?? []), value],
    )
    .option("--user <id>", "the calling user (default: your login name)")
    .option("--origin <origin>", "SPF, ZDD, ECL or XML", "SPF");
}
