// `hllx trace list` and `hllx trace show`. Both print as they read, and wait for a slow reader of their output.
import { once } from "node:events";
import { excerpt, printable } from "../../../common/text.ts";
import { followCalls } from "../../../trace/follow.ts";
import { formatCall } from "../../../trace/format.ts";
import { readCalls, type StoredCall } from "../../../trace/read.ts";
import { printError } from "../../terminal.ts";
import { readOptions, type TraceOptions } from "./options.ts";

async function write(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

async function writeAll(
  calls: AsyncIterable<StoredCall>,
  textOf: (call: StoredCall, isFirst: boolean) => string,
): Promise<boolean> {
  let any = false;
  for await (const call of calls) {
    await write(textOf(call, !any));
    any = true;
  }
  return any;
}

async function writeJsonArray(calls: AsyncIterable<StoredCall>, valueOf: (call: StoredCall) => unknown): Promise<void> {
  const any = await writeAll(calls, (call, isFirst) => `${isFirst ? "[" : ","}\n  ${json(valueOf(call))}`);
  await write(any ? "\n]\n" : "[]\n");
}

const json = (value: unknown): string => printable(JSON.stringify(value));

function reportNoCalls({ exit, user, outcome }: TraceOptions): void {
  if (exit ?? user ?? outcome) {
    const isShort = exit !== undefined && exit.length < 8 && !exit.endsWith("*");
    printError(`No traced call matches.${isShort ? ` Did you mean --exit "${exit}*"?` : ""}`);
  } else {
    printError("There are no traced calls. `hllx command HT,Y` turns the trace on.");
  }
}

type Summary = Pick<
  StoredCall,
  "reference" | "startedAt" | "point" | "userid" | "origin" | "elapsedMs" | "module" | "position" | "observed"
> & {
  outcome: string;
  message: string;
};

function summaryOf(call: StoredCall): Summary {
  const { reference, startedAt, point, userid, origin, elapsedMs, module, position, observed, result } = call;
  const { outcome, failure, shortMsg, longMsg } = result;
  const message = failure ? `${failure.code}: ${failure.message}` : shortMsg || longMsg;
  return { reference, startedAt, point, userid, origin, outcome, elapsedMs, message, module, position, observed };
}

/** Column widths are fixed, because each row is printed before the next is read. */
function row(
  call: string,
  time: string,
  exit: string,
  user: string,
  outcome: string,
  ms: string,
  message: string,
): string {
  const cells = [call.padEnd(14), time.padEnd(19), exit.padEnd(8), user.padEnd(8), outcome.padEnd(7), ms.padStart(7)];
  return `${printable([...cells, message].join("  ")).trimEnd()}\n`;
}

export async function list(reference: string | undefined, options: TraceOptions): Promise<void> {
  const calls = readCalls(reference, readOptions(options));
  if (options.json) return writeJsonArray(calls, summaryOf);
  const any = await writeAll(calls, (call, isFirst) => {
    const { startedAt, point, userid, outcome, elapsedMs, message, module, position, observed } = summaryOf(call);
    const which = observed ? `[${module}, observed] ` : position === undefined ? "" : `[${module}] `;
    const time = startedAt.slice(0, 19).replace("T", " ");
    const heading = isFirst ? row("Call", "Started (UTC)", "Exit", "User", "Outcome", "ms", "Message") : "";
    return (
      heading + row(call.reference, time, point, userid, outcome, elapsedMs.toFixed(1), which + excerpt(message, 100))
    );
  });
  if (!any) reportNoCalls(options);
}

export async function show(reference: string | undefined, options: TraceOptions & { follow?: boolean }): Promise<void> {
  const textOf = (call: StoredCall): string => formatCall(call, call.codePage)(call.reference);
  if (options.follow) {
    const onWaiting = (): void => printError("Waiting for traced calls. Ctrl+C ends this.");
    const calls = followCalls(reference, { ...readOptions(options), onWaiting });
    await writeAll(calls, options.json ? (call) => `${json(call)}\n` : textOf);
    return;
  }
  const calls = readCalls(reference, readOptions(options));
  if (options.json) return writeJsonArray(calls, (call) => call);
  if (!(await writeAll(calls, textOf))) reportNoCalls(options);
}
