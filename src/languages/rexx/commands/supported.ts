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
const tsoCommands = [
  ...mvsCommands,
  "ALLOC",
  "ALLOCATE",
  "FREE",
  "UNALLOC",
  "DELETE",
  "DEL",
  "LISTDS",
  "LISTD",
  "CALL",
] as const;
const programs = ["SERXMLRC", "SERXMLBC", "CMNRPOOL", "CMNURIRX", "BPXWDYN"] as const;
const functions = ["BPXWDYN", "LISTDSI", "MSG", "OUTTRAP", "SYSCALLS", "SYSDSN", "SYSVAR"] as const;
const db2Commands = ["CONNECT", "DISCONNECT", "EXECSQL"] as const;

export type CommandName = (typeof tsoCommands | typeof programs | typeof db2Commands)[number];
export type FunctionName = (typeof functions)[number];

function commandsOf(environment: string): readonly CommandName[] {
  const name = environment.trim().toUpperCase();
  if (name === "TSO") return tsoCommands;
  if (name === "DSNREXX") return db2Commands;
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
  const operands = text.slice(word.length).trim();
  if (name === "CALL" && !/^(?:'[^'(]*|[^\s'(]*)\(SERXMLBC *\)/i.test(operands)) return undefined;
  return name && [name, operands];
}

/** Only the command's first word matters, and CALL's program, so the literal parts of an expression are enough. */
export function supportsCommand(environment: string, command: string): boolean {
  return findCommand(environment, command) !== undefined;
}

/** Whether this is one of the TSO/E and z/OS UNIX functions that are supplied beside the built-in ones. */
export function supportsFunction(name: string): boolean {
  return [...functions, "MVSVAR", "RXSUBCOM"].some((each) => each === name.toUpperCase());
}

/** From TSO/E, the stream package, z/OS UNIX, RACF, SDSF, TCP/IP, System REXX, BCPii and the web toolkit. */
const ibmFunctions = new RegExp(
  `^(?:${[
    "GETMSG|PROMPT|SETLANG|STORAGE|SYSCPUS|TRAPMSG",
    "DB(?:ADJUST|BRACKET|CENTER|CJUSTIFY|LEFT|RIGHT|RLEFT|RRIGHT|TODBCS|TOSBCS|UNBRACKET|VALIDATE|WIDTH)",
    "(?:CHAR|LINE)(?:IN|OUT|S)|STREAM",
    "BPXWUNIX|BPXWDY2|CHMOD|CONVD2E|ENVIRONMENT|EXISTS|GETPASS|PROCINFO|REXXOPT|SLEEP|SUBMIT",
    "IRRXUTIL|ISFCALLS|ISFRESET|SOCKET|FTPAPI",
    "AXR(?:CMD|INFO|MLWTO|WAIT|WTO|WTOR)|HWTCALLS|HWIHOST",
  ].join("|")})$`,
);

/** Whether IBM supplies this function on z/OS, but hllx does not. */
export function isUnsupportedFunction(name: string): boolean {
  return ibmFunctions.test(name);
}
