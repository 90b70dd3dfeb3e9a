// The functions that TSO/E and z/OS UNIX add to the language.
import { createDataSets, dataSetPattern, memberPattern } from "../../../exit/datasets.ts";
import { upperCase } from "../charset.ts";
import { badArgument, incorrectCall } from "../functions/builtin.ts";
import type { RexxContext } from "../runtime/types.ts";
import type { Value } from "../value.ts";
import { libraryOf } from "./allocate.ts";
import { serviceErrorOf, type Session } from "./session.ts";
import { countOf, isVariableName } from "./variables.ts";

export type TsoFunction = (
  args: readonly (string | undefined)[],
  context: RexxContext,
  session: Session,
) => Value | Promise<Value>;

function choice(name: string, place: number, given: string | undefined, words: string[]): string {
  if (given === undefined) throw incorrectCall(name, `needs argument ${place}`);
  const word = given.trim().toUpperCase();
  if (words.includes(word)) return word;
  throw badArgument(name, place, `one of ${words.join(", ")}`, given);
}

function dataSetName(typed: string): string {
  return upperCase(typed.replace(/['\s]/g, ""));
}

export function isValidName(name: string): boolean {
  const [, library = name, member] = /^(.*)\((.*)\)$/.exec(name) ?? [];
  return dataSetPattern.test(library) && (member === undefined || memberPattern.test(member));
}

/** There are no signals here to turn off, and no SYSCALL environment to turn on. */
export const syscalls: TsoFunction = ([setting]) => {
  choice("SYSCALLS", 1, setting, ["ON", "OFF", "SIGON", "SIGOFF"]);
  return 0;
};

export const msg: TsoFunction = ([setting], _, session) => {
  const before = session.showsMessages ? "ON" : "OFF";
  if (setting?.trim()) session.showsMessages = choice("MSG", 1, setting, ["ON", "OFF"]) === "ON";
  return before;
};

export const outtrap: TsoFunction = ([name, max = "*", mode = "CONCAT", skipAmount = "0"], context, session) => {
  const { variables, charset } = context;
  if (name === undefined) return session.trap?.prefix ?? "OFF";
  const prefix = upperCase(name.trim());
  if (!isVariableName(prefix, charset)) throw badArgument("OUTTRAP", 1, "a variable's name or OFF", name);
  const maxLines = /^[ *]*$/.test(max) ? 999_999_999 : countOf(max);
  if (maxLines === undefined) throw badArgument("OUTTRAP", 2, "a whole number or *", max);
  const concatenation = choice("OUTTRAP", 3, mode, ["CONCAT", "NOCONCAT"]);
  const skip = countOf(skipAmount.trim() || "0");
  if (skip === undefined) throw badArgument("OUTTRAP", 4, "a whole number", skipAmount);
  session.trap =
    prefix === "OFF" ? undefined : { prefix, maxLines, skip, concatenates: concatenation === "CONCAT", lines: 0 };
  if (!session.trap) return prefix;
  const tails = { 0: 0, TRAPPED: 0, SKIPPED: 0, MAX: maxLines, CON: concatenation, SKIPAMT: skip };
  for (const [tail, value] of Object.entries(tails)) variables.set(prefix + tail, value);
  return prefix;
};

export const sysdsn: TsoFunction = async ([typed = ""], _, { broker }) => {
  const name = dataSetName(typed);
  if (name === "") return "MISSING DATASET NAME";
  const datasets = createDataSets(broker.ask);
  try {
    if (await datasets.exists(name)) return "OK";
    const library = name === libraryOf(name) ? undefined : await datasets.info(libraryOf(name));
    if (!library) return "DATASET NOT FOUND";
    return library.dataOrg.startsWith("PDS") ? "MEMBER NOT FOUND" : "MEMBER SPECIFIED, BUT DATASET IS NOT PARTITIONED";
  } catch (error) {
    const { message } = serviceErrorOf(error);
    if (!isValidName(name)) return `INVALID DATASET NAME, ${typed}`;
    broker.warn(`SYSDSN: ${message}`);
    // Stored traces keep only the RC and text of a refusal, and a denial shares RC 8 with other causes.
    return message.includes(" may not ") ? "PROTECTED DATASET" : "ERROR PROCESSING REQUESTED DATASET";
  }
};
