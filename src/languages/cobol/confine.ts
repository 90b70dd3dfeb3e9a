// Starts the compiler, or a compiled exit, under bubblewrap and resource limits.
import { spawn, type ChildProcess } from "node:child_process";
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import type { Socket } from "node:net";
import { constants as osConstants } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { HllxError } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";
import { systemCallFilter } from "./confine-filter.ts";
import type { ProcessEnd } from "./protocol.ts";

export interface Confinement {
  /** `cobol.unconfined` in hllx.yaml: the limits apply, but bubblewrap is not used. */
  unconfined: boolean;
  /** The files and folders that it may read, besides the system's libraries. Those that do not exist are left out. */
  read?: readonly string[];
  /** The one folder that it may write in, which is also its working folder. */
  write?: string;
  /** Its whole environment. */
  env?: Readonly<Record<string, string>>;
  /** It may not start other processes, take shared storage or open sockets. */
  alone?: boolean;
  /** For each process. Rounded up to whole seconds. */
  cpuMs: number;
  memoryMb: number;
}

export interface ConfinedProcess {
  child: ChildProcess;
  /** By file descriptor. Standard output and 3 are for the caller. */
  pipes: (Socket | undefined)[];
  /** Never rejects. */
  ended: Promise<ProcessEnd>;
  /** Ends it, with all that it has started. */
  kill(): void;
}

const libraries = ["/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib", "/etc/ld.so.cache"];
// Node starts it in a new session, without a terminal. With --new-session, it would leave the group that we kill.
// Without --as-pid-1, bubblewrap ends before its own child, and leaves a zombie where the system's init does not reap.
const isolation = ["--unshare-all", "--as-pid-1", "--die-with-parent", "--cap-drop", "ALL"];
const maxFileBytes = 256 * 2 ** 20;
const maxStackBytes = 8 * 2 ** 20;
const filterFd = 4;
const keptChars = 200_000;
const signalNames = new Map(Object.entries(osConstants.signals).map(([name, n]) => [n, name as NodeJS.Signals]));

/** The path of a program that is in PATH. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return folders.map((folder) => join(folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

function firstChildOf(pid: number): number | undefined {
  try {
    return Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, "latin1")) || undefined;
  } catch {
    return undefined;
  }
}

/** `command` starts with an absolute path. Call `requireConfinement` first. */
export function startConfined(command: readonly string[], options: Confinement): ConfinedProcess {
  const { unconfined, read = [], write, env = {}, cpuMs, memoryMb } = options;
  const seconds = Math.ceil(cpuMs / 1000);
  const limits = [`--cpu=${seconds}:${seconds + 1}`, `--data=${memoryMb * 2 ** 20}`, `--fsize=${maxFileBytes}`];
  const filter = options.alone && !unconfined ? systemCallFilter() : undefined;
  if (options.alone) limits.push(`--stack=${maxStackBytes}`, "--nofile=64");
  const sandbox = [
    ...[findProgram("bwrap") ?? "bwrap", ...isolation],
    ...[...libraries, ...read].filter((path) => existsSync(path)).flatMap((path) => ["--ro-bind", path, path]),
    ...(write === undefined ? [] : ["--dev-bind", "/dev/null", "/dev/null", "--bind", write, write, "--chdir", write]),
    ...(filter ? ["--seccomp", String(filterFd)] : []),
    ...["--remount-ro", "/", "--"],
  ];
  const args = [...limits, "--core=0", "--", ...(unconfined ? [] : sandbox), ...command];
  const child = spawn(findProgram("prlimit") ?? "prlimit", args, {
    cwd: write ?? "/",
    env,
    stdio: ["ignore", "pipe", "pipe", "pipe", filter ? "pipe" : "ignore"],
    // A group of its own, which can be killed as one, and which Ctrl+C in the host's terminal does not reach.
    detached: true,
  });
  // There are no pipes if the system has run out of file descriptors.
  const pipes = (((child.stdio as unknown[] | undefined) ?? []) as (Socket | null)[]).map((pipe) => pipe ?? undefined);
  // A broken pipe shows as the end of the process.
  for (const pipe of pipes) pipe?.on("error", () => undefined);
  if (filter) pipes[filterFd]?.end(filter).resume();
  let stderr = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (stderr = (stderr + text).slice(-keptChars)));
  const ended = new Promise<ProcessEnd>((resolve) => {
    child.on("error", (error) => resolve({ status: 127, stderr: error.message }));
    child.on("close", (status, own) => {
      // bubblewrap reports a signal as a shell does.
      const signal = own ?? signalNames.get((status ?? 0) - 128);
      resolve(signal ? { signal, stderr } : { status: status ?? 0, stderr });
    });
  });
  function kill(): void {
    if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
    // The end of bubblewrap's child ends all the others, and lets bubblewrap reap it.
    const inner = unconfined ? undefined : firstChildOf(child.pid);
    try {
      process.kill(inner ?? -child.pid, "SIGKILL");
    } catch {
      // It has just ended by itself.
    }
  }
  return { child, pipes, ended, kill };
}

/** Runs a command to its end, or kills it after `wallMs`. */
export async function runConfined(
  command: readonly string[],
  options: Confinement & { wallMs: number },
): Promise<ProcessEnd & { stdout: string; timedOut: boolean }> {
  const running = startConfined(command, options);
  let stdout = "";
  let timedOut = false;
  running.child.stdout?.setEncoding("utf8").on("data", (text: string) => (stdout = (stdout + text).slice(-keptChars)));
  const timer = setTimeout(() => {
    timedOut = true;
    running.kill();
  }, options.wallMs);
  const end = await running.ended;
  clearTimeout(timer);
  return { ...end, stdout, timedOut };
}

let provenFor: string | undefined;

/** Why a program cannot be confined on this machine, and what to do. Undefined if it can. */
export async function confinementProblem(unconfined: boolean): Promise<string | undefined> {
  if (process.platform !== "linux") return "COBOL exits need Linux. Run hllx in a Linux container, or under WSL 2.";
  const prlimit = findProgram("prlimit");
  if (!prlimit) return "COBOL exits need prlimit, which is not in PATH. On Debian, run: apt-get install util-linux";
  if (unconfined) return undefined;
  const otherwise =
    "To run COBOL exits with all of this user's access to files and the network, set cobol.unconfined to true in hllx.yaml.";
  const bwrap = findProgram("bwrap");
  if (!bwrap) {
    return `COBOL exits are confined by bubblewrap, and bwrap is not in PATH. On Debian, run: apt-get install bubblewrap. ${otherwise}`;
  }
  if (!systemCallFilter()) return `COBOL exits can be confined only on x64 and arm64. ${otherwise}`;
  if (provenFor === bwrap) return undefined;
  const trial = { unconfined, alone: true, read: [prlimit], cpuMs: 5000, memoryMb: 64, wallMs: 20_000 };
  const { status, stderr } = await runConfined([prlimit, "--version"], trial);
  if (status === 0) return void (provenFor = bwrap);
  const cause = excerpt(stderr.trim(), 300) || "it gave no reason";
  return `bubblewrap cannot confine COBOL exits here (${cause}). It needs user namespaces, which a container may forbid. ${otherwise}`;
}

/** Throws BAD_EXIT, in the name of `module`, unless it can be confined or need not be. */
export async function requireConfinement(module: string, unconfined: boolean): Promise<void> {
  const problem = await confinementProblem(unconfined);
  if (problem) throw new HllxError("BAD_EXIT", `${module}: ${problem}`);
}
