// What the supervisor is given for one run of an exit, and what it gives back.
import type { Program, Stop } from "../../address-space/protocol.ts";
import type { MessageKind } from "../../exit/runtime/wire.ts";

/** Receives the messages of one run. `RunSession` implements it. */
export interface RunListener {
  /** The Start, as JSON. */
  readonly startText: string;
  /** Takes a message from the enclave. Throws if it is malformed. */
  receive(kind: MessageKind | "unhandled", json: string, run: RunControl): void;
  /** Takes the run's Counts, as JSON, when coverage is on. */
  covered?(counts: string): void;
  /** The exit has handled every message that it was sent. */
  idle?(): void;
  /** Starts no further service request. Called however the run ended, and perhaps more than once. */
  close(): void;
}

/** Lets the listener answer or stop its run. All do nothing once the run is over. */
export interface RunControl {
  reply(json: string): void;
  cancel(): void;
  /** Counts virtual time against the time limit. */
  skip(ms: number): void;
}

export interface RunRequest<Session extends RunListener> {
  program: Program;
  /** Counted from the start of the run, because a slow start of the address space is not the exit's fault. */
  wallMs: number;
  /** A time on the `performance.now()` clock. It limits both the wait for an address space and the run. */
  deadlineMs?: number;
  /** Stops the run. */
  signal?: AbortSignal;
  /** Keeps the run from starting, but does not stop it once it has started. */
  startSignal?: AbortSignal;
  /** Runs it in an address space of its own. */
  quarantined?: boolean;
  /** Called just before the run starts. */
  createSession(): Session;
}

export interface RunOutcome<Session> {
  end: RunEnd;
  /** These two are absent if the run never started. */
  session?: Session;
  startedAtMs?: number;
  /** Present if this run ended its address space, or may have. */
  crash?: Crash;
}

export interface Crash {
  /** False if another run may have been the cause. */
  certain: boolean;
  /** The same object for all the runs that were in one crash. */
  id: object;
}

/** How a run ended. */
export type RunEnd =
  /** The exit ended by itself. */
  | { how: "finished" }
  /** The worker or the host stopped it. `cancelled` means that its listener asked for that. */
  | { how: Stop | "wall" }
  /** One of the request's signals aborted. */
  | { how: "abandoned" }
  /** It crashed the address space. */
  | { how: "crashed"; cause: string }
  /** The address space ended during the run. With `suspect`, this run may have been the cause. */
  | { how: "lost"; cause: string; suspect: boolean }
  | { how: "unavailable"; cause: string }
  /** HLLX was detached before it could start. */
  | { how: "detached" };
