import type { AreaData, Layout } from "../areas/layout.ts";
import type { CallResult, Origin } from "../areas/result.ts";
import type { ServiceReply } from "../exit/runtime/wire.ts";
import type { ClockReadings } from "../exit/runtime/wire.ts";

/** A message between the enclave and the host. `atMs` counts from the start of the call. */
export type CallEvent =
  /** Requests are numbered from 1 within a call. */
  | { kind: "request"; atMs: number; id: number; operation: string; args: unknown[] }
  | { kind: "reply"; atMs: number; id: number; reply: ServiceReply }
  | { kind: "output"; atMs: number; line: string };

/** All that is known about one traced call. */
export interface CallRecord {
  /** ISO 8601, UTC. */
  startedAt: string;
  elapsedMs: number;
  point: string;
  userid: string;
  origin: Origin;
  subsys: string;
  db2Subsys: string;
  /** Whether the definition's debug module ran. */
  debug: boolean;
  /** The module's path within the project. */
  module: string;
  /** SHA-256 of the bundled module. */
  moduleHash: string;
  /** The exit's place in its point's list, from 1. Absent if it is the point's only exit. */
  position?: number;
  /** Present if the exit has `observe: true`. `result` is then what it decided, which the host ignored. */
  observed?: true;
  /** The environment of hllx.yaml that was in force, if any. */
  environment?: string;
  /** The exit's settings. Absent if it had none. */
  settings?: Record<string, unknown>;
  layout: Layout;
  input: AreaData;
  /** The fields of `input` that hold a placeholder for their value. */
  maskedFields?: string[];
  /** In hex, a raw area that was refused. No exit ran, so `input` is blank and there is nothing to replay. */
  damagedArea?: string;
  /** In hex: 32 digits that seed `Math.random`, then 64 that are the key of `crypto`'s random bytes. Older records have only the 32. */
  seed: string;
  timeZone: string;
  clock: ClockReadings;
  events: CallEvent[];
  /** Those of the result's warnings that came from a service, which a replay does not run. */
  serviceWarnings?: string[];
  result: CallResult;
}
