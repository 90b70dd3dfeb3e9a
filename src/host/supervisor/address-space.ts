import type { Log } from "../../common/log.ts";
import {
  Channel,
  maxMessageChars,
  type Program,
  type Stop,
  type ToHost,
  type ToWorker,
} from "../../address-space/protocol.ts";
import type { Child, ChildOptions } from "./child.ts";
import type { ProcessExit } from "./process-exit.ts";
import { ActiveRun } from "./active-run.ts";
import { takeChild } from "./early-start.ts";
import type { RunEnd, RunListener, RunRequest } from "./run.ts";
import { MemoryWatch } from "./memory-watch.ts";

/** Carries messages between an isolate and a debugger. */
export interface DebugRelay {
  /** An isolate waits for a debugger, and `send` reaches it. Returns the function to call when the isolate is gone. */
  offer(send: (json: string) => void): () => void;
  /** Passes a message from that isolate to the debugger. */
  tell(json: string): void;
}

export interface SpaceOptions extends ChildOptions {
  log: Log;
  /** For programs that run under a debugger. */
  inspector?: DebugRelay;
}

interface Worker {
  channel: Channel<ToWorker, ToHost>;
  programs: Map<Program, number>;
  runs: Map<number, ActiveRun>;
  /** When it last reported, which it does many times a second while it has runs. */
  heardMs: number;
}

const startTimeoutMs = 20_000;
/** A worker that has runs and is silent for this long has stalled. */
const stallMs = 150;
/** A run that is busy for this long without a break is taken to be working, not held up by another. */
const ownWorkMs = 500;

/** One child process and its active runs. It is never restarted: the supervisor makes another. */
export class AddressSpace {
  /** Resolves to the cause if it died before all its workers were listening. */
  readonly started: Promise<string | undefined>;
  /** Settles once the process has gone and every run has finished. */
  readonly ended: Promise<void>;
  /** Whether it died because this machine cannot load the sandbox. Another would die too. */
  cannotLoad = false;
  #state: "starting" | "open" | "retiring" | "dying" = "starting";
  readonly #child: Child;
  readonly #log: Log;
  readonly #workers: Worker[];
  readonly #memory = new MemoryWatch();
  #lastId = 0;
  /** Why we killed it, and which runs may be the cause. */
  #killed: { cause: string; suspects: ActiveRun[] } | undefined;

  constructor(options: SpaceOptions) {
    this.#log = options.log;
    const child = (this.#child = takeChild(options));
    const { promise, resolve } = Promise.withResolvers<string | undefined>();
    const startTimer = setTimeout(() => this.kill("it did not initialise in time"), startTimeoutMs).unref();
    let listening = 0;
    this.#workers = child.sockets.map((socket) => {
      const receive = (kind: ToHost, id: number, text: string): void => {
        if (kind === "rss") {
          this.#heardFrom(worker);
          this.#watchMemory(id);
        } else if (kind === "inspector") options.inspector?.tell(text);
        else if (kind === "debuggee") {
          const withdraw = options.inspector?.offer((json) => worker.channel.send("inspector", 0, json));
          void child.exited.then(withdraw);
        } else if (kind !== "ready") this.#receive(worker.runs.get(id), kind, text);
        else if (++listening === options.workers && this.#state === "starting") {
          this.#state = "open";
          clearTimeout(startTimer);
          resolve(undefined);
        }
      };
      const worker: Worker = {
        channel: new Channel(socket, receive, options.inspector ? Infinity : 2 * maxMessageChars),
        programs: new Map(),
        runs: new Map(),
        heardMs: 0,
      };
      return worker;
    });
    this.started = promise;
    this.ended = child.exited.then((exit) => {
      clearTimeout(startTimer);
      this.cannotLoad = exit.cannotLoad === true;
      this.#onProcessExit(exit);
      resolve(this.#killed?.cause ?? exit.cause);
    });
  }

  get isOpen(): boolean {
    return this.#state === "open";
  }

  get takesCalls(): boolean {
    return this.#state === "starting" || this.#state === "open";
  }

  /** Whether the operating system created its process. */
  get wasCreated(): boolean {
    return this.#child.pid !== undefined;
  }

  /** Waits for `started`, and keeps the host's process alive meanwhile. */
  whenStarted(): Promise<string | undefined> {
    this.#child.holdHostOpen(true);
    return this.started.finally(() => this.isOpen && this.#child.holdHostOpen(false));
  }

  /** Only while `isOpen`. `onBlamed` is called as soon as the run is known to have ended the address space. */
  run(
    { program, wallMs, signal }: RunRequest<RunListener, Program>,
    listener: RunListener,
    onBlamed: () => void,
  ): Promise<RunEnd> {
    // Ties go to the first, so that consecutive calls reuse the same warm isolate.
    const worker = this.#workers.reduce((a, b) => (b.runs.size < a.runs.size ? b : a));
    const { channel, programs, runs } = worker;
    const id = ++this.#lastId;
    if (!programs.has(program)) {
      programs.set(program, id);
      channel.send("load", id, JSON.stringify(program));
    }
    channel.send("start", id, `${programs.get(program)} ${listener.startText}`);
    if (runs.size === 0) {
      channel.flush();
      worker.heardMs = performance.now();
    }
    return new Promise((resolve) => {
      const abandon = (): void => runs.get(id)?.stop({ how: "abandoned" });
      signal?.addEventListener("abort", abandon);
      const onFinished = (end: RunEnd): void => {
        signal?.removeEventListener("abort", abandon);
        runs.delete(id);
        if (this.#state === "retiring") this.retire();
        resolve(end);
      };
      const onUnresponsive = (): void => {
        const running = this.#runs().filter(({ isRunning }) => isRunning);
        // The cause may lie outside the process, so no run takes the blame alone.
        this.kill("a worker did not answer", running.length > 1 ? running : []);
      };
      const isStalled = (): boolean =>
        this.#state === "dying" || (performance.now() - worker.heardMs > stallMs && this.#runs().length > 1);
      const { memoryMb } = program;
      runs.set(
        id,
        new ActiveRun({ id, channel, listener, memoryMb, wallMs, isStalled, onUnresponsive, onBlamed, onFinished }),
      );
    });
  }

  /** Frees the isolates of a program that will not be started again. */
  unload(program: Program): void {
    for (const { channel, programs } of this.#workers) {
      const id = programs.get(program);
      if (id !== undefined) channel.send("unload", id);
      programs.delete(program);
    }
  }

  /** Takes no more calls, and ends when its active runs have finished. */
  retire(): void {
    if (this.#state === "dying") return;
    this.#state = "retiring";
    if (this.#runs().length === 0) this.#end("it was asked to end");
  }

  kill(cause: string, suspects: ActiveRun[] = []): void {
    if (this.#state === "dying") return;
    this.#log.error({ addressSpace: this.#child.pid, cause }, "HLXA002E The address space is being ended by force");
    this.#end(cause, suspects);
  }

  /** As `kill`, for runs that will not be resumed: none of their service requests starts after this. */
  abort(cause: string): void {
    for (const { listener } of this.#runs()) listener.close();
    this.kill(cause);
  }

  #end(cause: string, suspects: ActiveRun[] = []): void {
    this.#state = "dying";
    this.#killed = { cause, suspects };
    this.#child.kill();
  }

  #runs(): ActiveRun[] {
    return this.#workers.flatMap(({ runs }) => [...runs.values()]);
  }

  #receive(
    run: ActiveRun | undefined,
    kind: Exclude<ToHost, "ready" | "rss" | "debuggee" | "inspector">,
    text: string,
  ): void {
    if (!run) return;
    if (kind === "idle") run.idle();
    else if (kind === "counts") run.listener.covered?.(text);
    else if (kind === "done") run.finish({ how: (text as Stop | "") || "finished" });
    else if (kind === "stuck") {
      // The run finishes when the process has exited, so that it uses no CPU once the caller has its result.
      run.blame({ how: text as Stop });
      this.kill("an exit could not be stopped");
    } else {
      try {
        run.listener.receive(kind, text, run);
      } catch {
        run.stop({ how: "broken" });
      }
    }
  }

  /** Gives runs back the time in which their worker stalled, or another run kept the process busy. */
  #heardFrom(worker: Worker): void {
    const nowMs = performance.now();
    const silentMs = nowMs - worker.heardMs;
    worker.heardMs = nowMs;
    const runs = this.#runs();
    const stalled = silentMs > stallMs && runs.length > 1;
    const longestMs = runs.reduce((ms, run) => Math.max(ms, run.busyMs(nowMs)), 0);
    for (const run of worker.runs.values()) {
      const busyMs = run.busyMs(nowMs);
      const slowed = busyMs < ownWorkMs && longestMs > busyMs + stallMs;
      if (run.isOverdue || (run.isRunning && (stalled || slowed))) run.excuse(silentMs);
    }
  }

  #watchMemory(rssMb: number): void {
    if (this.#state === "dying") return;
    const { culprits, bloated } = this.#memory.sample(rssMb, this.#runs());
    if (culprits.length === 1) culprits[0]?.blame({ how: "memory" });
    if (culprits.length > 0) this.kill("an exit took too much memory", culprits);
    else if (bloated && this.isOpen) {
      this.#log.warn(
        { addressSpace: this.#child.pid, rssMb },
        "HLXA003W The address space has grown and will be replaced",
      );
      this.retire();
    }
  }

  #onProcessExit({ cause: exitCause, killed }: ProcessExit): void {
    this.#state = "dying";
    const runs = this.#runs();
    const cause = this.#killed?.cause ?? exitCause;
    if (!this.#killed) this.#log.error({ addressSpace: this.#child.pid, cause }, "HLXA001E The address space died");
    // Only an exit that was running can have made the process abort.
    const suspects = this.#killed?.suspects ?? (killed ? [] : runs.filter(({ isRunning }) => isRunning));
    if (suspects.length === 1) suspects[0]?.blame({ how: "crashed", cause });
    for (const run of runs) run.finish({ how: "lost", cause, suspect: suspects.includes(run) });
  }
}
