// How the host talks to the process of a COBOL exit. Each frame is one letter for its kind, the length of its body in
// four bytes (little-endian), and the body. Both directions use file descriptor 3. driver/ gives the kinds their meaning.
import type { Layout } from "../../areas/layout.ts";
import type { Area } from "../../areas/layouts.ts";
import type { Ending } from "../../exit/runtime/wire.ts";
import type { Bundle, LanguageProject, ProcessCall } from "../language.ts";

export const channelFd = 3;
export const frameHeaderBytes = 5;
export const maxFrameBytes = 64_000_000;

export interface Frame {
  kind: string;
  body: Buffer;
}

/** How a process ended. */
export interface ProcessEnd {
  /** Absent if a signal ended it. */
  status?: number;
  signal?: NodeJS.Signals;
  /** The end of what it wrote to standard error. */
  stderr: string;
}

/** The process of one call. Nothing that it sends is trusted. */
export interface DriverChannel {
  /** Does nothing once the process has ended. */
  send(kind: string, body?: Uint8Array | string): void;
  /** The next frame, or undefined once the process has closed its end. Throws if a frame is over `maxFrameBytes`. */
  receive(): Promise<Frame | undefined>;
  readonly ended: Promise<ProcessEnd>;
}

/** A compiled exit in one area. */
export interface CompiledExit {
  bundle: Bundle;
  area: Area;
  layout: Layout;
  project: LanguageProject;
}

/** Takes one call through a process that has just been started. The process is killed afterwards. */
export type DriveCall = (channel: DriverChannel, call: ProcessCall) => Promise<Ending>;
