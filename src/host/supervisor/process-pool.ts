import { messageOf } from "../../common/errors.ts";
import type { Ending } from "../../exit/runtime/wire.ts";
import type { ExitProcess, ProcessLimits } from "../../languages/language.ts";
import { ActiveRun } from "./active-run.ts";
import { HostedCall } from "./process-call.ts";
import { limitMessage, type ProcessProgram, type RunEnd, type RunListener, type RunRequest } from "./run.ts";

/** Only the exits that were called last have a process waiting. */
const maxWaitingProcesses = 16;

/** Runs each call of a compiled exit in a process of its own, and starts the next one's process ahead. */
export class ProcessPool {
  readonly #timeZone: string;
  readonly #processes = new Set<ExitProcess>();
  readonly #waiting = new Map<ProcessProgram, ExitProcess>();
  readonly #starting = new Map<ProcessProgram, NodeJS.Timeout>();
  readonly #runs = new Map<ActiveRun, Promise<RunEnd>>();

  constructor(timeZone: string) {
    this.#timeZone = timeZone;
  }

  async run(program: ProcessProgram, request: RunRequest<RunListener>, listener: RunListener): Promise<RunEnd> {
    const { wallMs, signal } = request;
    let process: ExitProcess;
    try {
      process = this.#take(program);
    } catch (error) {
      return { how: "not-started", cause: messageOf(error) };
    }
    let resolve: (end: RunEnd) => void;
    const finished = new Promise<RunEnd>((settle) => (resolve = settle));
    const abandon = (): void => run.stop({ how: "abandoned" });
    const run: ActiveRun = new ActiveRun({
      id: 0,
      channel: {
        send: (kind, _id, json) => (kind === "reply" ? call.reply(json as string) : queueMicrotask(stopped)),
        flush: () => undefined,
      },
      listener,
      memoryMb: program.memoryMb,
      wallMs,
      isStalled: () => false,
      onUnresponsive: () => undefined,
      onBlamed: () => undefined,
      onFinished: (end) => {
        call.close();
        process.kill();
        signal?.removeEventListener("abort", abandon);
        this.#runs.delete(run);
        this.#startAhead(program);
        resolve(end);
      },
    });
    const stopped = (): void => run.finish({ how: "cancelled" });
    const call = new HostedCall(run, this.#limitsOf(program));
    this.#runs.set(run, finished);
    signal?.addEventListener("abort", abandon);
    process
      .run(call)
      .then((ending) => {
        if ("unavailable" in ending) return run.finish({ how: "not-started", cause: ending.unavailable });
        call.end(withLimitNamed(ending, program));
        run.finish({ how: "finished" });
      })
      .catch((error: unknown) => run.finish({ how: "garbled", cause: messageOf(error) }));
    return finished;
  }

  unload(program: ProcessProgram): void {
    clearTimeout(this.#starting.get(program));
    this.#starting.delete(program);
    this.#waiting.get(program)?.kill();
    this.#waiting.delete(program);
  }

  /** Stops the running calls. */
  abort(): void {
    for (const run of this.#runs.keys()) run.stop({ how: "detached", isRunning: true });
  }

  /** Lets the running calls end, and settles when no process of theirs, and none that waits, is left. */
  async stop(): Promise<void> {
    await Promise.all(this.#runs.values());
    for (const program of [...this.#starting.keys(), ...this.#waiting.keys()]) this.unload(program);
    await Promise.all([...this.#processes].map(({ ended }) => ended));
  }

  #take(program: ProcessProgram): ExitProcess {
    const waiting = this.#waiting.get(program);
    this.#waiting.delete(program);
    if (waiting && !waiting.hasEnded) return waiting;
    waiting?.kill();
    return this.#launch(program);
  }

  /** On a timer, because starting a process blocks this thread, and the caller should have its result first. */
  #startAhead(program: ProcessProgram): void {
    if (this.#starting.has(program) || this.#waiting.has(program)) return;
    const start = (): void => {
      this.#starting.delete(program);
      const [oldest] = this.#waiting.keys();
      if (oldest && this.#waiting.size >= maxWaitingProcesses) this.unload(oldest);
      try {
        this.#waiting.set(program, this.#launch(program));
      } catch {
        // The next call tries again, and reports the cause.
      }
    };
    this.#starting.set(program, setTimeout(start, 1).unref());
  }

  #launch(program: ProcessProgram): ExitProcess {
    const process = program.launch(this.#limitsOf(program));
    this.#processes.add(process);
    void process.ended.then(() => this.#processes.delete(process));
    return process;
  }

  #limitsOf({ cpuMs, memoryMb, counted }: ProcessProgram): ProcessLimits {
    return { cpuMs, memoryMb, counted, timeZone: this.#timeZone };
  }
}

/** A process may know the line at which it passed a limit, but the words are the same for every language. */
function withLimitNamed(ending: Ending, program: ProcessProgram): Ending {
  if (!("failure" in ending)) return ending;
  const { code } = ending.failure;
  if (code !== "CPU_LIMIT" && code !== "MEMORY_LIMIT") return ending;
  return { failure: { ...ending.failure, message: limitMessage(code, program) } };
}
