import type { Program, Stop } from "../../address-space/protocol.ts";
import type { PostKind } from "../../exit/runtime/wire.ts";
import type { Blame } from "../dispatch/circuit-breaker.ts";

/** The host's side of one run of an exit. A call that is run again gets a new one. */
export interface Dialogue {
  /** The Start, as JSON. */
  readonly startText: string;
  /** Whether it has asked for anything that may change the world outside. */
  readonly hasEffects: boolean;
  /** Takes a post from the enclave. Throws if that makes no sense. */
  receive(kind: PostKind | "stray", json: string, link: Link): void;
  /** Takes the run's Counts, as JSON, if its program is counted. */
  covered?(counts: string): void;
  /** The exit has dealt with all that it was sent. */
  idle?(): void;
  /** Starts no further request. Called however the run ended, and perhaps more than once. */
  close(): void;
}

/** The way back into the enclave. It does nothing once the run is over. */
export interface Link {
  reply(json: string): void;
  cancel(): void;
}

/** The way to a debugger. */
export interface DebugRelay {
  /** An isolate waits for a debugger, and `send` reaches it. Gives the function to call when it has gone. */
  offer(send: (json: string) => void): () => void;
  /** Passes on a message from that isolate. */
  tell(json: string): void;
}

/** One call, for the supervisor to see through. */
export interface Job<D extends Dialogue = Dialogue> {
  program: Program;
  wallMs: number;
  /** Ends the call early, or keeps it from starting. */
  signal?: AbortSignal;
  /** Runs it in a process of its own from the start. */
  alone?: boolean;
  /** Asked before the call is run again after a crash. */
  mayRerun?(): boolean;
  /** Hears that a run has ended its address space, or may have. */
  blame?(blame: Blame): void;
  begin(): D;
}

/** How a run ended. */
export type RunEnd =
  /** The exit ended by itself. */
  | { how: "finished" }
  /** The worker or the host stopped it. `cancelled` is the dialogue's own doing. */
  | { how: Stop | "wall" }
  /** The job's signal aborted. */
  | { how: "abandoned" }
  /** It brought the address space down. */
  | { how: "crashed"; cause: string }
  /** The address space went down under it. A suspect may have been the cause. */
  | { how: "lost"; cause: string; suspect: boolean }
  | { how: "unavailable"; cause: string }
  /** HLLX was detached before it could start. */
  | { how: "detached" };
