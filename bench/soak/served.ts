// A real `hllx serve`. The soak signals only this process and that process's own address spaces.
import { execFile, spawn, type ChildProcess } from "node:child_process";
import { promisify } from "node:util";

export interface Process {
  pid: number;
  parent: number;
  rssMb: number;
  isAddressSpace: boolean;
}

/** The living processes that `pids` names, or else all. */
export async function processes(pids?: number[]): Promise<Process[]> {
  if (pids?.length === 0) return [];
  const selection = pids ? ["-p", pids.join()] : ["-A"];
  const { stdout } = await promisify(execFile)("ps", [...selection, "-ww", "-o", "pid=,ppid=,rss=,stat=,args="], {
    maxBuffer: 64_000_000,
  }).catch((error) => {
    // Status 1 says that none was found.
    if (error.code !== 1) throw error;
    return { stdout: "" };
  });
  return [...stdout.matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm)].map(([, pid, parent, rssKb, args]) => ({
    pid: Number(pid),
    parent: Number(parent),
    rssMb: Number(rssKb) / 1024,
    isAddressSpace: args.includes("--no-node-snapshot") && args.includes("address-space"),
  }));
}

const startTimeoutMs = 60_000;

export class Served {
  /** Undefined if the host ended before it listened. */
  readonly port: Promise<number | undefined>;
  /** Its status, or the signal that ended it. */
  readonly ended: Promise<number | string>;
  /** The end of what it has printed. */
  said = "";
  readonly #child: ChildProcess;

  constructor(command: string, dir: string) {
    const child = (this.#child = spawn(process.execPath, [command, "serve", "--dir", dir, "--port", "0"], {
      stdio: ["ignore", "pipe", "pipe"],
    }));
    const kill = (): void => void child.kill("SIGKILL");
    process.once("exit", kill);
    const timer = setTimeout(kill, startTimeoutMs);
    this.ended = new Promise((resolve) => child.once("exit", (status, signal) => resolve(signal ?? status ?? "")));
    this.port = new Promise<number | undefined>((resolve) => {
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding("utf8").on("data", (text: string) => {
          this.said = (this.said + text).slice(-2000);
          const port = /http:\/\/127\.0\.0\.1:(\d+)\D/.exec(this.said)?.[1];
          if (port) resolve(Number(port));
        });
      }
      void this.ended.then(() => {
        process.off("exit", kill);
        resolve(undefined);
      });
    }).finally(() => clearTimeout(timer));
  }

  get isRunning(): boolean {
    return this.#child.exitCode === null && this.#child.signalCode === null;
  }

  /** The host's own process and its children. Once it has ended, its id may be another's, and there are none. */
  async family(): Promise<{ host?: Process; children: Process[] }> {
    const all = await processes();
    const { pid } = this.#child;
    if (!this.isRunning) return { children: [] };
    return { host: all.find((one) => one.pid === pid), children: all.filter((one) => one.parent === pid) };
  }

  /** Says whether there was one to kill. */
  async killAddressSpace(): Promise<boolean> {
    const space = (await this.family()).children.find((child) => child.isAddressSpace);
    try {
      return space !== undefined && process.kill(space.pid, "SIGKILL");
    } catch {
      return false;
    }
  }

  async end(signal: "SIGTERM" | "SIGKILL"): Promise<number | string> {
    this.#child.kill(signal);
    const timer = setTimeout(() => this.#child.kill("SIGKILL"), 30_000);
    return this.ended.finally(() => clearTimeout(timer));
  }
}
