// Takes one call through the process of a compiled exit.
import type { Counts } from "../../../address-space/protocol.ts";
import type { HeaderName, Storage } from "../../../areas/copybook/index.ts";
import { callLimits } from "../../../areas/limits.ts";
import { excerpt, grouped } from "../../../common/text.ts";
import { ServiceError } from "../../../exit/index.ts";
import type { Ending } from "../../../exit/runtime/wire.ts";
import type { Bundle, ProcessCall } from "../../language.ts";
import type { BrokerClient } from "../../rexx/exit/requests.ts";
import { memberName } from "../../rexx/host/files.ts";
import type { CompiledExit, DriveCall, DriverChannel, ProcessEnd } from "../protocol.ts";
import { createAlphabet, unpadded, type Alphabet } from "../storage-items.ts";
import { endingOf, partsOf, passArea } from "./area.ts";
import { serviceStubs, type Parameter, type Stub } from "./calls.ts";
import { createFiles } from "./files.ts";
import { bodyOf, CallFailure, damaged, Parts, type Part } from "./messages.ts";

interface DrivenExit extends CompiledExit {
  /** With what the running program calls each of its files. */
  bundle: Bundle & { names: readonly string[] };
  /** Where the layout's fields are in the copybook that the exit was compiled with. */
  storage: Storage;
}

export function driveCall(exit: DrivenExit): DriveCall {
  return async (channel, call) => {
    const alphabet = createAlphabet();
    let stack = "";
    function takePlace(parts: Parts): string {
      const [file, line] = [takeFile(parts), parts.number()];
      return line > 0 && exit.bundle.names.includes(file) ? `at ${file}:${line}` : "";
    }
    const warn = (message: string): void => call.warn(message, stack);
    const broker: BrokerClient = { warn, ask: (operation, ...args) => ask(call, operation, args) };
    const files = createFiles(broker, alphabet, (line) => call.print(line));
    const stubs = new Map(Object.entries({ ...serviceStubs(broker, alphabet), ...files.stubs }));
    let unfinishedLine = "";

    async function converse(): Promise<Ending> {
      const area = passArea(exit, headerOf(exit, call), call.start.data, alphabet);
      channel.send("S", bodyOf([...settingsOf(call), ...partsOf(area)]));
      for (let frame; (frame = await channel.receive());) {
        const parts = new Parts(frame.body);
        stack = takePlace(parts);
        if (frame.kind === "O") {
          const lines = (unfinishedLine + alphabet.decode(parts.text())).split("\n");
          unfinishedLine = (lines.pop() ?? "").slice(0, maxOutputBytes);
          for (const line of lines) call.print(unpadded(line));
        } else if (frame.kind === "C") await answer(parts, stubs, alphabet, channel);
        else if (frame.kind === "N") call.cover(countsIn(parts, exit.bundle.names));
        else if (frame.kind === "E") return endingOf(parts, area, { warn, takePlace });
        else throw frame.kind === "F" ? failureOf(parts.text(), parts.text()) : damaged();
      }
      stack = "";
      throw unreported(await channel.ended);
    }

    let ending: Ending;
    try {
      ending = await converse();
    } catch (error) {
      if (!(error instanceof CallFailure)) throw error;
      ending = { failure: { code: error.code, message: error.message, stack: error.stack || stack } };
    }
    if (unfinishedLine !== "") call.print(unpadded(unfinishedLine));
    await files.end();
    return ending;
  };
}

/** Enough to pass the host's own limits, so that it warns. Line ends do not count towards those. */
const maxOutputBytes = 2 * callLimits.outputChars;

async function ask(call: ProcessCall, operation: string, args: unknown[]): Promise<unknown> {
  const reply = await call.ask(operation, args);
  if (reply.error) throw Object.assign(new ServiceError(), reply.error);
  return reply.value;
}

function headerOf(
  { bundle, project }: DrivenExit,
  { start: { facts } }: ProcessCall,
): Partial<Record<HeaderName, string>> {
  return {
    function: facts.point,
    externalName: memberName(bundle.name),
    callOrigin: facts.origin,
    userid: facts.userid,
    zmfSubs: facts.subsys,
    db2Subs: facts.db2Subsys,
    evSrvActive: project.eventServer?.active ? "Y" : "N",
    proceed: "YES",
    dataChanged: "NO",
    dataLocked: "NO",
  };
}

const offsetFormats = new Map<string, Intl.DateTimeFormat>();

/** As COB_CURRENT_DATE takes it. With the fraction, the clock stands still. */
function localTime(timeMs: number, timeZone: string): string {
  const format = offsetFormats.get(timeZone) ?? new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  offsetFormats.set(timeZone, format);
  const [offset = "+00:00", sign = "+", hours = 0, minutes = 0] =
    /([-+])(\d\d):(\d\d)/.exec(format.format(timeMs)) ?? [];
  const local = new Date(timeMs + Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) * 60_000);
  return `${local.toISOString().replaceAll("-", "/").replace("T", " ").replace("Z", "000000")}${offset}`;
}

function settingsOf(call: ProcessCall): Part[] {
  const seed = Number.parseInt(call.start.seed.slice(0, 7), 16);
  return [localTime(call.now(), call.limits.timeZone), seed, maxOutputBytes, call.limits.counted ? 1 : 0];
}

const takeFile = (parts: Parts): string => Buffer.from(parts.text(), "latin1").toString();

/** For each line of the user's own files that ran: the file's index, the line and the count. */
function countsIn(parts: Parts, names: readonly string[]): Counts {
  const lines: Counts[number] = [];
  while (parts.hasMore) lines.push([names.indexOf(takeFile(parts)), parts.number(), parts.number()]);
  return [lines.filter(([file]) => file >= 0)];
}

/** GnuCOBOL's own limit on the items of a CALL. */
const maxParameters = 192;

async function answer(
  parts: Parts,
  stubs: Map<string, Stub>,
  alphabet: Alphabet,
  channel: DriverChannel,
): Promise<void> {
  const stub = stubs.get(parts.text());
  const parameters: Parameter[] = [];
  const changes: Part[][] = [];
  while (parts.hasMore && parameters.length < maxParameters) {
    const [index, digits, bytes] = [parameters.length, parts.text(), parts.text()];
    const number = digits === "" ? undefined : Number(digits);
    function set(value: string | number): void {
      if (bytes === "") return;
      if (typeof value === "number" && number !== undefined) changes.push([index, 1, value]);
      else changes.push([index, 0, alphabet.encode(String(value)).slice(0, bytes.length).padEnd(bytes.length)]);
    }
    parameters.push({ number, bytes, text: () => alphabet.decode(unpadded(bytes)), set });
  }
  if (!stub) throw damaged();
  const code = await stub(parameters);
  channel.send("R", bodyOf([code, changes.length, ...changes.flat()]));
}

function failureOf(reason: string, detail: string): CallFailure {
  const abend = (message: string): CallFailure => new CallFailure("COBOL_ERROR", message);
  // libcob begins with the file and line, which the failure already has.
  const said = excerpt(detail.replace(/^[^:]*:\d+: /, "").trim(), 500).replace(/\.?$/, ".");
  if (reason === "memory" || /^(?:cannot acquire|can not acquire)/.test(said))
    return new CallFailure("MEMORY_LIMIT", "the exit ran out of memory.");
  if (reason === "cpu") return new CallFailure("CPU_LIMIT", "the exit ran out of CPU time.");
  if (reason === "address")
    return abend("the exit used an address that is not its own (S0C4 on z/OS). Check its pointers.");
  if (reason === "overrun") return abend("the exit wrote past the end of the storage that it frees here.");
  if (reason !== "parameter") return abend(said);
  const limit = grouped(callLimits.messageChars);
  return new CallFailure(
    "SERVICE_LIMIT",
    `an item passed to ${excerpt(detail)} is over ${limit} bytes, which is the limit.`,
  );
}

function unreported({ status, signal, stderr }: ProcessEnd): CallFailure {
  const said = excerpt(stderr.trim(), 500);
  const how = signal ? `by ${signal}` : `with status ${status}`;
  return new CallFailure("COBOL_ERROR", `the exit's process ended ${how}${said ? `: ${said}` : "."}`);
}
