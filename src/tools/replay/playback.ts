import { ServiceError } from "../../services/service.ts";
import type { CallContext, Operation, Operations, ServiceRequest } from "../../services/service.ts";
import type { CallEvent } from "../../trace/record.ts";
import { describeRequest, exchangesOf, type Exchange } from "./exchanges.ts";
import type { LiveServices } from "./live.ts";
import type { Keys, Rules } from "./rules.ts";

/** A request of the replay, and where its reply came from: `alike` is the recorded reply to a similar request. */
export interface Asked extends ServiceRequest {
  answer: "record" | "alike" | "live" | "none";
}

/** The first request that is not the recorded one. Either side is absent if its call had no more requests. */
export interface Divergence {
  /** Counts from 1, as in the trace. */
  number: number;
  recorded?: ServiceRequest;
  replayed?: Asked;
}

interface PlaybackOptions {
  rules: Rules;
  live?: LiveServices;
  /** Whether the recorded call timed out. Its unanswered requests then stay unanswered, so that it times out again. */
  ranOutOfTime: boolean;
}

const pastAnyLimitMs = Number.MAX_SAFE_INTEGER;

interface Entry extends Exchange, Keys {
  used: boolean;
}

/**
 * Answers one run's requests from a record. Replies are held until the exit waits, and then the one that was recorded
 * first is sent. That repeats the recorded order, and never waits for a request that the replay does not make.
 */
export class Playback {
  readonly asked: (Asked & Keys)[] = [];
  /** Every name is answered, so that a service which is added later needs nothing here. */
  readonly operations: Operations;
  readonly #entries: Entry[];
  readonly #bySame: Map<string, Entry[]>;
  readonly #bySimilar: Map<string, Entry[]>;
  readonly #held = new Map<() => void, number>();
  readonly #ranOutOfTime: boolean;
  readonly #rules: Rules;
  readonly #live: LiveServices | undefined;

  constructor(events: readonly CallEvent[], { rules, live, ranOutOfTime }: PlaybackOptions) {
    this.#entries = exchangesOf(events).map((each) => ({ ...each, ...rules.keysOf(each), used: false }));
    this.#bySame = Map.groupBy(this.#entries, ({ same }) => same);
    this.#bySimilar = Map.groupBy(this.#entries, ({ similar }) => similar);
    this.#ranOutOfTime = ranOutOfTime;
    this.#rules = rules;
    this.#live = live;
    const named = (operation: string | symbol): Operation => ({
      run: (args, context) => this.#answer({ operation: String(operation), args }, context),
    });
    this.operations = new Proxy<Operations>(
      {},
      { get: (_none, name) => named(name), getOwnPropertyDescriptor: () => ({ configurable: true }) },
    );
  }

  /** To be called whenever the exit waits. */
  releaseNext(): void {
    let first: [release: () => void, turn: number] | undefined;
    for (const held of this.#held) if (!first || held[1] < first[1]) first = held;
    first?.[0]();
  }

  /** `optional` names the operations whose recorded requests the replay may leave out. */
  divergence(optional: readonly string[] = []): Divergence | undefined {
    const entries = this.#entries.filter(({ used, operation }) => used || !optional.includes(operation));
    for (let index = 0; index < Math.max(entries.length, this.asked.length); index++) {
      const [was, now] = [entries[index], this.asked[index]];
      if (was?.same === now?.same) continue;
      return {
        number: (was ? this.#entries.indexOf(was) : index + this.#entries.length - entries.length) + 1,
        recorded: was && { operation: was.operation, args: was.args },
        replayed: now && { operation: now.operation, args: now.args, answer: now.answer },
      };
    }
    return undefined;
  }

  async #answer(request: ServiceRequest, context: CallContext): Promise<unknown> {
    const asked: Asked & Keys = { ...request, ...this.#rules.keysOf(request), answer: "record" };
    this.asked.push(asked);
    const releasesLock = this.#rules.lockOf(request)?.releases;
    if (releasesLock && this.#live?.holdsLockOf(request)) return this.#sendLive(this.#live, asked, context);
    const same = this.#bySame.get(asked.same);
    let entry = same?.find(({ used }) => !used) ?? (asked.repeatable ? same?.at(-1) : undefined);
    if (entry && !entry.reply && this.#ranOutOfTime) {
      entry.used = true;
      return context.virtualTime?.wait(pastAnyLimitMs, context.signal);
    }
    const rules = this.#rules.of(request.operation);
    if (!entry?.reply && rules.compute) {
      if (entry) entry.used = true;
      else asked.answer = "live";
      return rules.compute(request, context);
    }

    if (!entry?.reply) {
      const alike = this.#bySimilar.get(asked.similar)?.find(({ used, reply }) => reply && !used);
      if (this.#live?.serves(request) && !(alike && releasesLock)) return this.#sendLive(this.#live, asked, context);
      entry = alike;
      asked.answer = alike ? "alike" : "none";
    }
    if (entry) entry.used = true;
    await this.#hold(entry?.turn ?? Infinity, context.signal);
    if (!entry?.reply) throw new ServiceError(`The record has no reply to ${describeRequest(request, 200)}.`, 12);
    const value = this.#rules.answerFrom(entry, entry.reply, request);
    if (value !== false) this.#live?.note(request);
    return value;
  }

  /** Rejects if the exit withdraws the request, whose reply would then not wake it. */
  async #hold(turn: number, signal: AbortSignal): Promise<void> {
    await new Promise<void>((resolve) => {
      const release = (): void => {
        this.#held.delete(release);
        signal.removeEventListener("abort", release);
        resolve();
      };
      if (signal.aborted) return resolve();
      this.#held.set(release, turn);
      signal.addEventListener("abort", release);
    });
    if (signal.aborted) throw new ServiceError("The request was withdrawn.");
  }

  #sendLive(live: LiveServices, asked: Asked, context: CallContext): Promise<unknown> {
    asked.answer = "live";
    return live.run(asked, context);
  }
}
