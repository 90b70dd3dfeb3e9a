// The functions that TSO/E and z/OS UNIX add to the language.
import { excerpt } from "../../../common/text.ts";
import { createDataSets, dataSetPattern, memberPattern, type DataSetInfo } from "../../../exit/datasets.ts";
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
  return typed.replace(/['\s]/g, "").toUpperCase();
}

function isValidName(name: string): boolean {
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

export const outtrap: TsoFunction = ([name, max = "*", mode = "CONCAT"], { variables }, session) => {
  if (name === undefined) return session.trap?.prefix ?? "OFF";
  const prefix = name.trim().toUpperCase();
  if (!isVariableName(prefix)) throw badArgument("OUTTRAP", 1, "a variable's name or OFF", name);
  const maxLines = /^[ *]*$/.test(max) ? 999_999_999 : countOf(max);
  if (maxLines === undefined) throw badArgument("OUTTRAP", 2, "a whole number or *", max);
  const concatenation = choice("OUTTRAP", 3, mode, ["CONCAT", "NOCONCAT"]);
  session.trap =
    prefix === "OFF" ? undefined : { prefix, maxLines, concatenates: concatenation === "CONCAT", lines: 0 };
  if (!session.trap) return prefix;
  for (const [tail, value] of Object.entries({ 0: 0, TRAPPED: 0, MAX: maxLines, CON: concatenation })) {
    variables.set(prefix + tail, value);
  }
  return prefix;
};

/** An exit runs in a started task: in the background, with no ISPF and no prefix. */
export const sysvar: TsoFunction = ([name], _, { userId, broker }) => {
  if (name === undefined) throw incorrectCall("SYSVAR", "needs argument 1");
  const known: Record<string, string> = { SYSUID: userId, SYSPREF: "", SYSENV: "BACK", SYSISPF: "NOT ACTIVE" };
  const value = known[name.trim().toUpperCase()];
  if (value === undefined) broker.warn(`SYSVAR('${excerpt(name)}') is not supported here, so it gives "".`);
  return value ?? "";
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

export const listdsi: TsoFunction = async ([operands = ""], { variables }, { broker, files }) => {
  const [first = "", ...options] = operands.trim().toUpperCase().split(/\s+/);
  const name = options.includes("FILE") ? files.get(first)?.stores[0].name : dataSetName(first);
  let found: DataSetInfo | undefined;
  try {
    if (name) found = await createDataSets(broker.ask).info(libraryOf(name));
  } catch (error) {
    broker.warn(`LISTDSI: ${serviceErrorOf(error).message}`);
  }
  variables.set("SYSREASON", found ? "0000" : "0005");
  if (!found) return 16;
  variables.set("SYSDSNAME", found.name);
  variables.set("SYSDSORG", found.dataOrg.startsWith("PDS") ? "PO" : found.dataOrg);
  variables.set("SYSRECFM", found.recordFormat);
  variables.set("SYSLRECL", found.recordLength);
  variables.set("SYSBLKSIZE", found.blockSize);
  return 0;
};
