import { InvalidArgumentError, type Command } from "commander";
import { findProject } from "./find-project.ts";

export interface CommonOptions {
  dir: string;
  json?: boolean;
}

const dirHelp = "the project (default: the nearest folder with hllx.yaml, from here upwards)";
const envHelp = "an environment of hllx.yaml (default: HLLX_ENV)";

/** `init` makes a project, so it neither looks for one nor has environments. */
const makesProject = (command: Command): boolean => command.name() === "init";

/** The program reads --dir and --env wherever they stand, and passes them to the command that runs. */
export function addProjectOptions(program: Command): Command {
  return program
    .option("--dir <folder>", dirHelp)
    .option("--env <name>", envHelp)
    .hook("preAction", (_program, command) => {
      const { dir, env } = program.opts<{ dir?: string; env?: string }>();
      command.setOptionValue("dir", dir ?? (makesProject(command) ? "." : findProject()));
      // Every reading of hllx.yaml follows this variable, a RELOAD's too.
      if (env !== undefined) process.env.HLLX_ENV = env;
    });
}

/** Adds a command with the options that all of them take. */
export function addCommand(parent: Command, name: string, { json = true }: { json?: boolean } = {}): Command {
  const command = parent.command(name);
  // These are declared again so that the command's help lists them.
  if (makesProject(command)) command.option("--dir <folder>", "the project's folder", ".");
  else command.option("--dir <folder>", dirHelp).option("--env <name>", envHelp);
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
export function addDataOptions(
  command: Command,
  setHelp = "set a field, overriding the file; repeat it for each line of a chain",
): Command {
  return command
    .option("--set <name=value>", setHelp, (value, earlier: string[] | undefined) => [...(earlier ?? []), value])
    .option("--user <id>", "the calling user (default: your login name)")
    .option("--origin <origin>", "SPF, ZDD, ECL or XML", "SPF");
}
