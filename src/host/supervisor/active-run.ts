import type { Channel, ToHost, ToWorker } from "../../address-space/protocol.ts";
import type { Dialogue, Link, RunEnd } from "./job.ts";
import type { Consumer } from "./memory-watch.ts";

/** How long a worker may take to confirm a cancel before its process is given up. */
const cancelGraceMs = 800;

export interface FlightPlan {
  id: number;
  channel: Channel<ToWorker, ToHost>;
  dialogue: Dialogue;
  memoryMb: number;
  timeLeftMs: number;
  /** The worker did not confirm a cancel. */
  unresponsive(): void;
  landed(end: RunEnd): void;
}

/** One run that is under way in an address space. The host holds its deadline. */
export class Flight implements Link, Consumer {
  readonly dialogue: Dialogue;
  readonly memoryMb: number;
  grownMb = 0;
  /** Set once the host has decided how this run ends. */
  verdict: RunEnd | undefined;
  readonly #plan: FlightPlan;
  /** The start and the replies that the exit has not finished dealing with. */
  #entries = 1;
  #timer: NodeJS.Timeout;
  #over = false;

  constructor(plan: FlightPlan) {
    this.#plan = plan;
    this.dialogue = plan.dialogue;
    this.memoryMb = plan.memoryMb;
    this.#timer = setTimeout(() => this.stop({ how: "wall" }), plan.timeLeftMs);
  }

  /** False while it only waits for services. */
  get isRunning(): boolean {
    return this.#entries > 0;
  }

  idle(): void {
    if (--this.#entries === 0) this.dialogue.idle?.();
  }

  reply(json: string): void {
    if (this.#over || this.verdict) return;
    this.#entries++;
    this.#plan.channel.send("reply", this.#plan.id, json);
  }

  cancel(): void {
    this.stop({ how: "cancelled" });
  }

  stop(verdict: RunEnd): void {
    if (this.#over || this.verdict) return;
    this.verdict = verdict;
    // Requests that still queue in the host would change things after the end, and hold up the answer.
    this.dialogue.close();
    this.#plan.channel.send("cancel", this.#plan.id);
    this.#plan.channel.flush();
    clearTimeout(this.#timer);
    // After the timer, first read what has arrived: it may be the host that was held up.
    const check = (): void => (this.#over ? undefined : this.#plan.unresponsive());
    this.#timer = setTimeout(() => setImmediate(check), cancelGraceMs);
  }

  land(end: RunEnd): void {
    if (this.#over) return;
    this.#over = true;
    clearTimeout(this.#timer);
    this.#plan.landed(this.verdict ?? end);
  }
}
