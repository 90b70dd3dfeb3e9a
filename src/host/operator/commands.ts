import { HllxError } from "../../common/errors.ts";
import type { Log } from "../../common/log.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt } from "../../common/text.ts";
import { readTraceOperands } from "../../trace/command.ts";
import type { Tracer } from "../../trace/index.ts";
import type { Control } from "./control.ts";

/** What operator commands act on. */
interface OperatorContext {
  tracer: Tracer;
  subsys: string;
  log: Log;
  control: Pick<Control, Action>;
  /** Who gave the command, for the log. */
  userid?: string;
  /** Called if the command succeeded, but its reply contains a warning. */
  onWarning?: () => void;
}

type Action = "display" | "reload" | "detach" | "attach";

interface OperatorCommand {
  /** The full name, then its synonyms. */
  names: readonly [string, ...string[]];
  /** False if the command only changes stored state, so that a temporary host can run it. */
  needsRunningHost: boolean;
  /** Checks the operands, which are in upper case, and returns a function that runs the command. */
  read(operands: readonly string[]): (context: OperatorContext) => string[] | Promise<string[]>;
}

const commands: readonly OperatorCommand[] = [
  {
    names: ["HLXTRACE", "HT"],
    needsRunningHost: false,
    read(operands) {
      const request = readTraceOperands(operands);
      return (context) => hlxtrace(request, context);
    },
  },
  onHllx("display"),
  onHllx("reload"),
  onHllx("detach"),
  onHllx("attach"),
];

/** A command of the form `ATTACH,HLLX`. Nothing else can be meant here, so the operand may be left out. */
function onHllx(action: Action): OperatorCommand {
  const name = action.toUpperCase();
  return {
    names: [name],
    needsRunningHost: true,
    read(operands) {
      const given = operands.join(",");
      if (given !== "" && given !== "HLLX") {
        throw new HllxError("BAD_INPUT", `${name} takes HLLX or no operand, not ${excerpt(given)}.`);
      }
      return ({ control, log, userid, onWarning }) => {
        if (action !== "display") log.info({ command: name, userid }, "HLXC007I An operator command was issued");
        return control[action](onWarning);
      };
    },
  };
}

const maxCommandChars = 1000;
/** `/F stc,` as typed in SDSF. A project is one started task, so any name will do. */
const modifyPrefix = /^\s*\/?\s*(?:(?:F|MODIFY)\s+[^\s,]+\s*,)?/;

/** Checks a command and all its operands, and changes nothing. Throws BAD_INPUT. */
export function readCommand(text: string): {
  name: string;
  needsRunningHost: boolean;
  run: ReturnType<OperatorCommand["read"]>;
} {
  const [name, ...operands] = wordsOf(text);
  const command = commands.find(({ names }) => names.includes(name ?? ""));
  if (!command) throw new HllxError("BAD_INPUT", describeUnknown(name));
  return { name: command.names[0], needsRunningHost: command.needsRunningHost, run: command.read(operands) };
}

/** Runs one operator command, and returns the lines that the console would show. */
export async function runCommand(text: string, context: OperatorContext): Promise<string[]> {
  return readCommand(text).run(context);
}

function wordsOf(text: unknown): string[] {
  if (typeof text !== "string" || text.length > maxCommandChars) {
    throw new HllxError("BAD_INPUT", `An operator command is a string of at most ${maxCommandChars} characters.`);
  }
  const joined = text
    .toUpperCase()
    .replace(modifyPrefix, "")
    .replace(/\s*=\s*/g, "=");
  const words = joined.split(/[\s,]+/).filter((word) => word !== "");
  if (words[0] === "CMN") words.shift();
  // The vendor does not publish the form of RELOAD and DISPLAY, so HLLX may stand on either side.
  return words[0] === "HLLX" && words.length > 1 ? words.slice(1) : words;
}

function describeUnknown(name: string | undefined): string {
  const all = commands.flatMap(({ names }) => names);
  const known = `The commands are: ${all.join(", ")}.`;
  if (name === undefined) return `No operator command was given. ${known}`;
  if (name === "F" || name === "MODIFY") return `${name} needs a task's name and a comma, as in ${name} SERVER,HT,ON.`;
  return `${excerpt(name)} is not an operator command.${didYouMean(name, all)} ${known}`;
}

async function hlxtrace(
  request: ReturnType<typeof readTraceOperands>,
  { tracer, subsys, log }: OperatorContext,
): Promise<string[]> {
  if (request.action !== "show") {
    const setting = request.action === "on" ? request.setting : undefined;
    await tracer.set(setting);
    log.info({ subsys, ...setting }, setting ? "HLXT001I HLXTRACE is ON" : "HLXT002I HLXTRACE is OFF");
  }
  const now = tracer.setting();
  return [now ? `HLXT001I HLXTRACE is ON, EXIT=${now.exitMask}, USER=${now.userMask}` : "HLXT002I HLXTRACE is OFF"];
}
