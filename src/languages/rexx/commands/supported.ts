// Which commands and functions are supported. `hllx check` uses this too.

const mvsCommands = [
  "EXECIO",
  "MAKEBUF",
  "DROPBUF",
  "NEWSTACK",
  "DELSTACK",
  "QSTACK",
  "QBUF",
  "QELEM",
  "SUBCOM",
] as const;
const tsoCommands = [...mvsCommands, "ALLOC", "ALLOCATE", "FREE", "UNALLOC"] as const;
const programs = ["SERXMLRC", "CMNRPOOL", "CMNURIRX", "BPXWDYN"] as const;
const functions = ["BPXWDYN", "LISTDSI", "MSG", "OUTTRAP", "SYSCALLS", "SYSDSN", "SYSVAR"] as const;

export type CommandName = (typeof tsoCommands | typeof programs)[number];
export type FunctionName = (typeof functions)[number];

function commandsOf(environment: string): readonly CommandName[] {
  const name = environment.trim().toUpperCase();
  if (name === "TSO") return tsoCommands;
  if (name === "MVS") return mvsCommands;
  return name === "LINKMVS" || name === "ATTCHMVS" ? programs : [];
}

/** Whether any command of this ADDRESS environment is supported. */
export function supportsEnvironment(environment: string): boolean {
  return commandsOf(environment).length > 0;
}

/** The name of a supported command, and the text after it. */
export function findCommand(environment: string, command: string): [name: CommandName, operands: string] | undefined {
  const text = command.trim();
  const [word = ""] = text.split(/\s/, 1);
  const name = commandsOf(environment).find((each) => each === word.toUpperCase());
  return name && [name, text.slice(word.length).trim()];
}

/** Only the command's first word matters, so the literal start of an expression is enough. */
export function supportsCommand(environment: string, command: string): boolean {
  return findCommand(environment, command) !== undefined;
}

/** Whether this is one of the TSO/E and z/OS UNIX functions that are supplied beside the built-in ones. */
export function supportsFunction(name: string): boolean {
  return functions.some((each) => each === name.toUpperCase());
}
