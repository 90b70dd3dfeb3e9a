import { spawn, type ChildProcess } from "node:child_process";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { compileCacheOptions } from "../../common/compile-cache.ts";
import { isFromSource, ownScript } from "../../common/own-files.ts";
import { firstChannelFd } from "../../address-space/protocol.ts";

export interface ChildOptions {
  workers: number;
  timeZone: string;
}

export interface Death {
  /** For people: the signal or status, and the telling line of its last words. */
  cause: string;
  /** Whether it came from outside, as from an operator or the system, rather than from a fault within. */
  killed: boolean;
}

const lastWordsChars = 4000;

/** The operating-system process of an address space. */
export class Child {
  /** One for each worker. */
  readonly sockets: Socket[];
  /** Settles when the process has gone and all that it sent has been read. */
  readonly death: Promise<Death>;
  readonly #process: ChildProcess;

  constructor({ workers, timeZone }: ChildOptions) {
    // Once built, it has too little code to repay the cache.
    const cacheOptions = isFromSource ? compileCacheOptions() : [];
    const child = (this.#process = spawn(
      process.execPath,
      ["--no-node-snapshot", "--no-warnings", ...cacheOptions, ownScript("address-space/main"), String(workers)],
      {
        cwd: tmpdir(),
        env: { TZ: timeZone },
        stdio: ["pipe", "ignore", "pipe", ...Array<"overlapped">(workers).fill("overlapped")],
        // Out of the terminal's reach: on Ctrl-C it is the host that decides when calls end.
        detached: process.platform !== "win32",
        windowsHide: true,
      },
    ));
    // It has no pipes when the system could not spare them.
    const pipes = ((child.stdio as unknown[] | undefined) ?? []) as (Socket | null)[];
    this.sockets = pipes.slice(firstChannelFd) as Socket[];
    for (const pipe of pipes) pipe?.on("error", () => this.kill()).unref();

    let lastWords = "";
    child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      if (lastWords.length < lastWordsChars) lastWords += text;
    });
    this.death = new Promise((resolve) => {
      child.on("error", (error) => resolve({ cause: error.message, killed: false }));
      child.on("exit", () => pipes.forEach((pipe) => pipe?.destroyed === false && pipe.ref()));
      child.on("close", (status, signal) => {
        const telling = /^.*(?:Fatal JavaScript|FATAL|Error\b).*$/m.exec(lastWords)?.[0].replace(/^[#\s]+/, "");
        const cause = [signal ?? `status ${status}`, telling?.slice(0, 300)].filter(Boolean).join(", ");
        resolve({ cause, killed: signal === "SIGKILL" || signal === "SIGTERM" });
      });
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
