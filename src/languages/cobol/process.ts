// The process of one call of a COBOL exit: started under its limits, and read frame by frame.
import { existsSync } from "node:fs";
import type { Socket } from "node:net";
import { excerpt, grouped } from "../../common/text.ts";
import type { ExitProcess, ProcessCall, ProcessLimits, ProcessSetup } from "../language.ts";
import { startConfined, type ConfinedProcess, type Confinement } from "./confine.ts";
import {
  channelFd,
  frameHeaderBytes,
  maxFrameBytes,
  type DriveCall,
  type DriverChannel,
  type Frame,
  type ProcessEnd,
} from "./protocol.ts";

export interface CobolProcessOptions extends Pick<Confinement, "unconfined" | "read" | "env"> {
  /** The compiled program's absolute path, and its arguments. */
  command: readonly [string, ...string[]];
  drive: DriveCall;
}

/** The driver's own timer, and the system's limit behind it. */
const cpuSignals: readonly unknown[] = ["SIGPROF", "SIGXCPU"];
/** What GnuCOBOL's libraries and the driver take before an exit runs. */
const runtimeMb = 4;
const launcherError = /^(?:bwrap: |prlimit: |spawn |\S+: error while loading shared libraries).*/;

export function cobolProcess(options: CobolProcessOptions): ProcessSetup {
  return { launch: (limits) => new CobolProcess(options, limits) };
}

class CobolProcess implements ExitProcess, DriverChannel {
  hasEnded = false;
  readonly ended: Promise<ProcessEnd>;
  readonly #process: ConfinedProcess;
  /** Absent if the system has run out of file descriptors. */
  readonly #socket: Socket | undefined;
  readonly #chunks: AsyncIterator<Buffer, undefined> | undefined;
  readonly #drive: DriveCall;
  readonly #executable: string;
  #unread: Buffer = Buffer.alloc(0);
  #hasSent = false;
  #hasClosed = false;

  constructor({ command, drive, unconfined, read = [], env }: CobolProcessOptions, limits: ProcessLimits) {
    const { cpuMs, memoryMb, timeZone, counted } = limits;
    this.#drive = drive;
    this.#executable = command[0];
    this.#process = startConfined(command, {
      unconfined,
      alone: true,
      read: [...read, command[0], "/usr/share/zoneinfo"],
      env: { ...env, TZ: timeZone, HLLX_CPU_MS: String(cpuMs), ...(counted && { HLLX_COUNTED: "1" }) },
      cpuMs: cpuMs + 500,
      memoryMb: memoryMb + runtimeMb,
    });
    const { child, pipes, ended } = this.#process;
    this.ended = ended.finally(() => (this.hasEnded = true));
    this.#socket = pipes[channelFd];
    this.#chunks = this.#socket?.[Symbol.asyncIterator]();
    child.stdout?.resume();
    child.unref();
    for (const pipe of pipes) pipe?.unref();
  }

  async run(call: ProcessCall): ReturnType<ExitProcess["run"]> {
    const ending = await this.#drive(this, call);
    if (!("failure" in ending) || !this.#hasClosed) return ending;
    const { signal, stderr } = await this.ended;
    if (cpuSignals.includes(signal)) return { failure: { code: "CPU_LIMIT", message: "", stack: "" } };
    if (this.#hasSent) return ending;
    if (!existsSync(this.#executable))
      return { unavailable: "its compiled program has been deleted; RELOAD builds it again" };
    const cause = launcherError.exec(stderr)?.[0];
    return cause ? { unavailable: excerpt(cause, 300) } : ending;
  }

  send(kind: string, body: Uint8Array | string = ""): void {
    const bytes = typeof body === "string" ? Buffer.from(body) : body;
    const header = Buffer.alloc(frameHeaderBytes, kind);
    header.writeUInt32LE(bytes.length, 1);
    if (this.#socket?.writable) this.#socket.write(Buffer.concat([header, bytes]));
  }

  async receive(): Promise<Frame | undefined> {
    const header = await this.#read(frameHeaderBytes);
    if (!header) return undefined;
    this.#hasSent = true;
    const length = header.readUInt32LE(1);
    if (length > maxFrameBytes) throw new Error(`a message is over ${grouped(maxFrameBytes)} bytes`);
    const body = await this.#read(length);
    return body && { kind: header.toString("latin1", 0, 1), body };
  }

  kill(): void {
    this.#process.kill();
    // Whoever awaits `ended` must not see Node exit first.
    const { child, pipes } = this.#process;
    child.ref();
    for (const pipe of pipes) if (pipe?.destroyed === false) pipe.ref();
    this.#socket?.destroy();
  }

  /** Reads no more than is asked for, so that a process that writes faster than we read has to wait. */
  async #read(length: number): Promise<Buffer | undefined> {
    const parts = [this.#unread];
    for (let bytes = this.#unread.length; bytes < length;) {
      const chunk = (await this.#chunks?.next().catch(() => undefined))?.value;
      if (!chunk) return void (this.#hasClosed = true);
      parts.push(chunk);
      bytes += chunk.length;
    }
    const all = parts.length > 1 ? Buffer.concat(parts) : this.#unread;
    this.#unread = all.subarray(length);
    return all.subarray(0, length);
  }
}
