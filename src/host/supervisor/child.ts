import { spawn, type ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { compileCacheOptions } from "../../common/compile-cache.ts";
import { isFromSource, ownScript } from "../../common/own-files.ts";
import { ownProcessOptions } from "../../common/own-process.ts";
import { firstChannelFd } from "../../address-space/protocol.ts";
import { readExit, type ProcessExit } from "./process-exit.ts";

export interface ChildOptions {
  workers: number;
  timeZone: string;
}

const maxStderrChars = 4000;

/** The operating-system process of an address space. */
export class Child {
  /** One for each worker. */
  readonly sockets: Socket[];
  /** Settles when the process has gone and all that it sent has been read. */
  readonly exited: Promise<ProcessExit>;
  readonly #process: ChildProcess;

  constructor({ workers, timeZone }: ChildOptions) {
    // The built script is so small that the compile cache gains nothing.
    const cacheOptions = isFromSource ? compileCacheOptions() : [];
    const child = (this.#process = spawn(
      process.execPath,
      ["--no-node-snapshot", "--no-warnings", ...cacheOptions, ownScript("address-space/main"), String(workers)],
      {
        ...ownProcessOptions({ TZ: timeZone }),
        stdio: ["pipe", "ignore", "pipe", ...Array<"overlapped">(workers).fill("overlapped")],
      },
    ));
    // There are no pipes if the system has run out of file descriptors.
    const pipes = ((child.stdio as unknown[] | undefined) ?? []) as (Socket | null)[];
    this.sockets = pipes.slice(firstChannelFd) as Socket[];
    for (const pipe of pipes) pipe?.on("error", () => this.kill()).unref();

    let stderr = "";
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      if (stderr.length < maxStderrChars) stderr += text;
    });
    this.exited = new Promise((resolve) => {
      child.on("error", (error) => resolve({ cause: error.message, killed: false }));
      child.on("exit", () => pipes.forEach((pipe) => pipe?.destroyed === false && pipe.ref()));
      child.on("close", (status, signal) => resolve(readExit({ status, signal, stderr })));
    });
    this.holdHostOpen(false);
  }

  get pid(): number | undefined {
    return this.#process.pid;
  }

  get isRunning(): boolean {
    return this.pid !== undefined && this.#process.exitCode === null && this.#process.signalCode === null;
  }

  /** An idle address space does not keep a script from ending, even one that forgot `close`. */
  holdHostOpen(hold: boolean): void {
    if (hold) this.#process.ref();
    else this.#process.unref();
  }

  kill(): void {
    this.holdHostOpen(true);
    this.#process.kill("SIGKILL");
  }
}
