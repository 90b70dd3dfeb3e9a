import type { Log } from "../../common/log.ts";
import {
  Channel,
  maxPostChars,
  type Program,
  type Stop,
  type ToHost,
  type ToWorker,
} from "../../address-space/protocol.ts";
import type { Child, ChildOptions, Death } from "./child.ts";
import { Flight } from "./active-run.ts";
import { takeChild } from "./early-start.ts";
import type { DebugRelay, Dialogue, RunEnd } from "./job.ts";
import { MemoryWatch } from "./memory-watch.ts";

export interface SpaceOptions extends ChildOptions {
  log: Log;
  /** For programs that run under a debugger. */
  inspector?: DebugRelay;
}

interface Worker {
  channel: Channel<ToWorker, ToHost>;
  programs: Map<Program, number>;
  flights: Map<number, Flight>;
}

const startTimeoutMs = 20_000;

/** One child process and the runs that are under way in it. It is never restarted: the supervisor makes another. */
export class AddressSpace {
  /** Gives the cause if it died before all its workers were listening. */
  readonly started: Promise<string | undefined>;
  /** Settles once the process has gone and every run has landed. */
  readonly ended: Promise<void>;
  #state: "starting" | "open" | "retiring" | "dying" = "starting";
  readonly #child: Child;
  readonly #log: Log;
  readonly #workers: Worker[];
  readonly #memory = new MemoryWatch();
  #lastId = 0;
  /** The runs for which it was killed. */
  readonly #culprits = new WeakSet<Dialogue>();
  /** Why we killed it, and who may be to blame. */
  #killed: { cause: string; suspects: Flight[] } | undefined;

  constructor(options: SpaceOptions) {
    this.#log = options.log;
    const child = (this.#child = takeChild(options));
    const { promise, resolve } = Promise.withResolvers<string | undefined>();
    const startTimer = setTimeout(() => this.kill("it did not initialise in time"), startTimeoutMs).unref();
    let listening = 0;
    this.#workers = child.sockets.map((socket) => {
      const receive = (kind: ToHost, id: number, text: string): void => {
        if (kind === "rss") this.#watchMemory(id);
        else if (kind === "inspector") options.inspector?.tell(text);
        else if (kind === "debuggee") {
          const withdraw = options.inspector?.offer((json) => worker.channel.send("inspector", 0, json));
          void child.death.then(withdraw);
        } else if (kind !== "ready") this.#receive(worker.flights.get(id), kind, text);
        else if (++listening === options.workers && this.#state === "starting") {
          this.#state = "open";
          clearTimeout(startTimer);
          resolve(undefined);
        }
      };
      const worker: Worker = {
        channel: new Channel(socket, receive, options.inspector ? Infinity : 2 * maxPostChars),
        programs: new Map(),
        flights: new Map(),
      };
      return worker;
    });
    this.started = promise;
    this.ended = child.death.then((death) => {
      clearTimeout(startTimer);
      this.#bury(death);
      resolve(this.#killed?.cause ?? death.cause);
    });
  }

  get isOpen(): boolean {
    return this.#state === "open";
  }

  get takesCalls(): boolean {
    return this.#state === "starting" || this.#state === "open";
  }

  /** Whether the system made its process at all. */
  get wasCreated(): boolean {
    return this.#child.pid !== undefined;
  }

  /** Whether it was killed because this run could not be stopped, or took too much memory. */
  wasKilledFor(dialogue: Dialogue): boolean {
    return this.#culprits.has(dialogue);
  }

  /** Waits for `started`, and keeps the host's process alive meanwhile. */
  whenStarted(): Promise<string | undefined> {
    this.#child.holdHostOpen(true);
    return this.started.finally(() => this.isOpen && this.#child.holdHostOpen(false));
  }

  /** Only while `isOpen`. */
  run(program: Program, dialogue: Dialogue, timeLeftMs: number, signal?: AbortSignal): Promise<RunEnd> {
    if (signal?.aborted) return Promise.resolve({ how: "abandoned" });
    // Ties go to the first, so that calls made one after another meet the same established enclave.
    const { channel, programs, flights } = this.#workers.reduce((a, b) => (b.flights.size < a.flights.size ? b : a));
    const id = ++this.#lastId;
    if (!programs.has(program)) {
      programs.set(program, id);
      channel.send("load", id, JSON.stringify(program));
    }
    channel.send("start", id, `${programs.get(program)} ${dialogue.startText}`);
    if (flights.size === 0) channel.flush();
    return new Promise((resolve) => {
      const abandon = (): void => flights.get(id)?.stop({ how: "abandoned" });
      signal?.addEventListener("abort", abandon);
      const landed = (end: RunEnd): void => {
        signal?.removeEventListener("abort", abandon);
        flights.delete(id);
        if (this.#state === "retiring") this.retire();
        resolve(end);
      };
      const unresponsive = (): void => this.kill("a worker did not answer");
      flights.set(
        id,
        new Flight({ id, channel, dialogue, memoryMb: program.memoryMb, timeLeftMs, unresponsive, landed }),
      );
    });
  }

  /** Frees the enclaves of a program that will not be started again. */
  unload(program: Program): void {
    for (const { channel, programs } of this.#workers) {
      const id = programs.get(program);
      if (id !== undefined) channel.send("unload", id);
      programs.delete(program);
    }
  }

  /** Takes no more calls, and ends when those under way have. */
  retire(): void {
    if (this.#state === "dying") return;
    this.#state = "retiring";
    if (this.#flights().length === 0) this.#end("it was asked to end");
  }

  kill(cause: string, suspects: Flight[] = []): void {
    if (this.#state === "dying") return;
    this.#log.error({ addressSpace: this.#child.pid, cause }, "HLXA002E The address space is being ended by force");
    this.#end(cause, suspects);
  }

  #end(cause: string, suspects: Flight[] = []): void {
    this.#state = "dying";
    this.#killed = { cause, suspects };
    this.#child.kill();
  }

  #flights(): Flight[] {
    return this.#workers.flatMap(({ flights }) => [...flights.values()]);
  }

  #receive(
    flight: Flight | undefined,
    kind: Exclude<ToHost, "ready" | "rss" | "debuggee" | "inspector">,
    text: string,
  ): void {
    if (!flight) return;
    if (kind === "idle") flight.idle();
    else if (kind === "counts") flight.dialogue.covered?.(text);
    else if (kind === "done") flight.land({ how: (text as Stop | "") || "finished" });
    else if (kind === "stuck") {
      // It lands when the process has gone, so that no core is burning by the time the caller hears.
      flight.verdict ??= { how: text as Stop };
      this.#culprits.add(flight.dialogue);
      this.kill("an exit could not be stopped");
    } else if (kind !== "request" || (this.#state !== "dying" && !flight.verdict)) {
      try {
        flight.dialogue.receive(kind, text, flight);
      } catch {
        flight.stop({ how: "broken" });
      }
    }
  }

  #watchMemory(rssMb: number): void {
    if (this.#state === "dying") return;
    const { culprits, bloated } = this.#memory.sample(rssMb, this.#flights());
    if (culprits.length === 1 && culprits[0]) {
      culprits[0].verdict ??= { how: "memory" };
      this.#culprits.add(culprits[0].dialogue);
    }
    if (culprits.length > 0) this.kill("an exit took too much memory", culprits);
    else if (bloated && this.isOpen) {
      this.#log.warn(
        { addressSpace: this.#child.pid, rssMb },
        "HLXA003W The address space has grown and will be replaced",
      );
      this.retire();
    }
  }

  #bury({ cause: lastWords, killed }: Death): void {
    this.#state = "dying";
    const flights = this.#flights();
    const cause = this.#killed?.cause ?? lastWords;
    if (!this.#killed) this.#log.error({ addressSpace: this.#child.pid, cause }, "HLXA001E The address space died");
    // Only an exit that was running can have made the process abort.
    const suspects = this.#killed?.suspects ?? (killed ? [] : flights.filter(({ isRunning }) => isRunning));
    for (const flight of flights) {
      const suspect = suspects.includes(flight);
      flight.land(suspect && suspects.length === 1 ? { how: "crashed", cause } : { how: "lost", cause, suspect });
    }
  }
}
