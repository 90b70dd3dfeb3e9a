// What the commands of one exit call share.
import { ServiceError } from "../../../exit/index.ts";
import { unsupportedCommand, type BrokerClient } from "../exit/requests.ts";
import type { RexxContext } from "../runtime/types.ts";
import type { File } from "./files.ts";

/** A service's request tags as ZMF spells them: a single value, a repeating one, or a group with tags of its own. */
export interface TagShapes {
  readonly [tag: string]: "one" | "many" | TagShapes;
}

export interface CommandOptions {
  readonly broker: BrokerClient;
  readonly userId: string;
  /** The exit's settings, where `zos` has the values of SYSVAR and MVSVAR. */
  readonly settings?: Readonly<Record<string, unknown>> | undefined;
  /** The exit's own exec. */
  readonly main?: { name: string; file: string };
  /** A service's request tags. REXX folds a variable's name to capitals, and XML tags are case-sensitive. */
  readonly requestTags: (service: string) => TagShapes | undefined;
}

/** What OUTTRAP has asked for. */
interface Trap {
  readonly prefix: string;
  readonly maxLines: number;
  /** How many lines to drop before the first that is kept. */
  readonly skip: number;
  readonly concatenates: boolean;
  lines: number;
}

export interface Session extends CommandOptions {
  /** By ddname. */
  readonly files: Map<string, File>;
  showsMessages: boolean;
  trap: Trap | undefined;
}

/** Runs a command, given the text after its name, and returns the RC. */
export type Command = (operands: string, context: RexxContext, session: Session) => number | Promise<number>;

/** Returns the error if it is a ServiceError, and otherwise rethrows it. */
export function serviceErrorOf(error: unknown): ServiceError {
  if (error instanceof ServiceError) return error;
  throw error;
}

/** Sends a command to a test's stub. Without one the RC is -3. */
export function sendToStub(
  broker: BrokerClient,
  environment: string,
  command: string,
  context: RexxContext,
): Promise<number> {
  return unsupportedCommand(broker, environment, command, {
    setVariable: (name, value) => context.variables.set(name, value),
    queue: (line) => context.stack.queue(line),
  });
}

/** The RC from a test's stub. Undefined, with no warning, if there is no stub. */
export async function stubbedRc(
  command: string,
  context: RexxContext,
  { broker }: Session,
  environment = "TSO",
): Promise<number | undefined> {
  const rc = await sendToStub({ ask: broker.ask, warn: () => undefined }, environment, command, context);
  return rc === -3 ? undefined : rc;
}

/** Shows a TSO message, as far as MSG and OUTTRAP allow. */
export function showMessage(message: string, context: RexxContext, session: Session): void {
  if (session.showsMessages) showLine(message, context, session);
}

/** Shows a line of a command's output, which OUTTRAP traps but MSG does not hide. */
export function showLine(line: string, context: RexxContext, { trap }: Session): void {
  if (!trap) return context.say(line);
  const { variables } = context;
  const skipped = Math.min(++trap.lines, trap.skip);
  const number = trap.lines - skipped;
  if (number > 0 && number <= trap.maxLines) variables.set(`${trap.prefix}${number}`, line);
  variables.set(`${trap.prefix}0`, Math.min(number, trap.maxLines));
  variables.set(`${trap.prefix}TRAPPED`, trap.lines);
  variables.set(`${trap.prefix}SKIPPED`, skipped);
}
