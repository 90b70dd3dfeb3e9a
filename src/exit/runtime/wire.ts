// The messages between an enclave and its worker. Each is a kind and one line of JSON text.
import type { AreaData } from "../../areas/layout.ts";
import type { FailureCode, Origin } from "../../areas/result.ts";

/** What `Date` gave, in order: each a time in milliseconds, and how many reads in a row saw it. */
export type ClockReadings = [timeMs: number, reads: number][];

/** Begins a call. */
export interface Start {
  facts: { point: string; userid: string; origin: Origin; subsys: string; db2Subsys: string; debug: boolean };
  data: AreaData;
  /** The exit's settings, as JSON values. Absent if it has none. */
  settings?: Readonly<Record<string, unknown>>;
  /**
   * 96 hex digits. The first 32 seed `Math.random`, and the rest are the key of `crypto.getRandomValues`. A test or an
   * older record may give 32, which then serve for both.
   */
  seed: string;
  /** The live clock, whose readings are sent to the host, or readings to replay. The last reading then repeats. */
  clock: "live" | ClockReadings;
  /** For a resumed call: what the live clock gave before the crash. It gives these again first. */
  earlierReadings?: ClockReadings;
  /** Loads the module and finds its exit, but does not call it. */
  loadOnly?: boolean;
}

/** How the exit ended. `data` is absent when nothing was assigned. */
export type Ending =
  { verdict?: unknown; data?: unknown } | { failure: { code: FailureCode; message: string; stack: string } };

/**
 * - `output`: a list of console lines.
 * - `request`: `[id, operation, args, RequestOptions?]`, answered by exactly one `reply` of `[id, ServiceReply]`.
 * - `withdraw`: the id of a cancellable request. If it is still open, the host stops it and sends an empty reply.
 * - `warning`: `[message, stack]`.
 * - `clock`: the ClockReadings since the last such message.
 * - `ending`: an Ending. The call is over once its open requests have been answered.
 * - `abort`: an Ending with a failure, after which the exit must not go on.
 */
export type MessageKind = "output" | "request" | "withdraw" | "warning" | "clock" | "ending" | "abort";

/** What a request has besides its arguments. None of it is recorded. */
export interface RequestOptions {
  /** The exit may withdraw it. */
  cancellable?: boolean;
  /** It is withdrawn when the exit ends, and is not sent after that. */
  background?: boolean;
  /** JSON that the operation needs and a trace must not hold, such as a private key. */
  secret?: unknown;
}

/** Sends a message out of the enclave. */
export type Post = (kind: MessageKind, json: string) => void;

/**
 * The ways into an enclave. Only the first two carry text, and only a JavaScript main exit has the others.
 * - `start`: begins a call.
 * - `reply`: answers a request.
 * - `run`: must follow a `start` that no `preload` came before. Gives true if the module could have been preloaded.
 * - `restore`: undoes the last call's changes. Gives false if it could not, and then the context is of no more use.
 * - `preload`: as `restore`, and then runs the module's top level. If that has any effect, `abort` is sent.
 */
export type Entry = "start" | "reply" | "run" | "restore" | "preload";
export type Enter = (kind: Entry, json: string) => unknown;

/** Whether a context serves one call, is restored after each, or is shared by the calls of a subroutine exit. */
export type Lifetime = "single" | "restored" | "shared";

/** Sends a value as a JSON message. */
export type Send = (kind: MessageKind, value: unknown) => void;

/** What the exit gets back for a request. */
export type ServiceReply =
  { value?: unknown; error?: undefined } | { error: { message: string; rc: number; denied?: true } };
