// What the supervisor is given for one run of an exit, and what it gives back.
import type { Program, Stop } from "../../address-space/protocol.ts";
import { grouped } from "../../common/text.ts";
import type { MessageKind } from "../../exit/runtime/wire.ts";
import type { ProcessLimits, ProcessSetup } from "../../languages/language.ts";

/** An exit that runs in a process of its own, and not in the address space. */
export type ProcessProgram = ProcessSetup & Omit<ProcessLimits, "timeZone">;

export type AnyProgram = Program | ProcessProgram;

export function isProcess(program: AnyProgram): program is ProcessProgram {
  return "launch" in program;
}

export function limitMessage(code: "CPU_LIMIT" | "MEMORY_LIMIT", limits: { cpuMs: number; memoryMb: number }): string {
  return code === "CPU_LIMIT"
    ? `the exit used more than its ${grouped(limits.cpuMs)} ms of CPU time (limits.cpuMs).`
    : `the exit used more than its ${grouped(limits.memoryMb)} MB of memory (limits.memoryMb).`;
}

/** Receives the messages of one run. `RunSession` implements it. */
export interface RunListener {
  /** The Start, as JSON. */
  readonly startText: string;
  /** Takes a message from the enclave. Throws if it is malformed. */
  receive(kind: MessageKind | "unhandled", json: string, run: RunControl): void;
  /** Takes the run's Counts, as JSON, when coverage is on. */
  covered?(counts: string): void;
  /** The exit has handled every message that it was sent. */
  idle?(run: RunControl): void;
  /** Starts no further service request. Called when the host stops the run, perhaps more than once. */
  close(): void;
}

/** Lets the listener answer or stop its run. All do nothing once the run is over. */
export interface RunControl {
  reply(json: string): void;
  cancel(): void;
  /** Counts virtual time against the time limit. */
  skip(ms: number): void;
}

/** `apart` is an address space for one exit, and `alone` is one for a single run. */
export type Placement = "apart" | "alone";

export interface RunRequest<Session extends RunListener, Kind = AnyProgram> {
  program: Kind;
  /** Counted from the start of the run, because a slow start of the address space is not the exit's fault. */
  wallMs: number;
  /** Stops the run. */
  signal?: AbortSignal;
  /** The exit's point, for the log. */
  point?: string;
  /** The least separation that it needs. An exit that has crashed an address space runs apart in any case. */
  placement?: Placement;
  /** It continues a call, and so waits for a process for as long as that takes. */
  resumed?: boolean;
  /** Called just before the run starts. */
  createSession(): Session;
}

export interface RunOutcome<Session> {
  end: RunEnd;
  /** Absent if the run never started. The caller must close it. */
  session?: Session;
  /** Absent if it ran in the shared address space. */
  placement?: Placement;
  /** Whether this run is known to have ended its address space. */
  crashed?: boolean;
}

/** How a run ended. */
export type RunEnd =
  /** The exit ended by itself. */
  | { how: "finished" }
  /** The worker or the host stopped it. `cancelled` means that its listener asked for that. */
  | { how: Stop | "wall" }
  /** The request's signal aborted. */
  | { how: "abandoned" }
  /** It crashed the address space. */
  | { how: "crashed"; cause: string }
  /** The address space ended during the run. With `suspect`, this run may have been the cause. `why` says why the call was not resumed. */
  | { how: "lost"; cause: string; suspect: boolean; why?: string }
  | { how: "unavailable"; cause: string }
  /** The exit's own process could not be started, or sent something that makes no sense. */
  | { how: "not-started" | "garbled"; cause: string }
  /** HLLX was detached before it could start, or with `isRunning`, while its own process ran. */
  | { how: "detached"; isRunning?: boolean };
