import type { Failure } from "../../areas/result.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import type { CallContext, Operations } from "../../services/service.ts";
import { grouped } from "../../common/text.ts";
import type { ClockReadings, MessageKind, Start } from "../../exit/runtime/wire.ts";
import type { CallEvent } from "../../trace/record.ts";
import type { Bundle } from "../../languages/language.ts";
import { Journal } from "./journal.ts";
import { ServiceBroker } from "./service-broker.ts";
import { coverageFeed, type CoveredRun } from "../supervisor/inspector/coverage-feed.ts";
import { readEnding, readId, readReadings, readRequest, readStrings } from "./messages.ts";
import { locate, locateOutput } from "../../languages/locate.ts";
import type { RunControl, RunListener } from "../supervisor/run.ts";

const endReason = "the call has ended";

export interface RunSessionOptions {
  startText: string;
  bundle: Bundle;
  operations: Operations;
  context: Omit<CallContext, "signal" | "warn">;
  /** Whether to keep output events, and every reading of the clock. Requests and replies are always kept, for masking. */
  isRecording: () => boolean;
  /** Called each time the exit is blocked on a service request. */
  waiting?: () => void;
  log: Log;
}

/**
 * Collects the messages of one call of an exit, and passes its service requests to the broker. It outlives a crash of
 * the address space, and so do its open requests. Nothing from the enclave is trusted.
 */
export class RunSession implements RunListener {
  startText: string;
  readonly output: string[] = [];
  readonly warnings = new Set<string>();
  readonly serviceWarnings: string[] = [];
  readonly events: CallEvent[] = [];
  /** What the exit returned, still unchecked. */
  returned: { verdict?: unknown; data?: unknown } | undefined;
  failure: Failure | undefined;
  /** Whether a resumed run did something else than the run before it. */
  hasDiverged = false;
  /** The time, real or virtual, in which the exit only waited for services. */
  waitedMs = 0;
  readonly #journal = new Journal((json) => this.#run?.reply(json));
  #run: RunControl | undefined;
  #waitingSinceMs: number | undefined;
  #closed = false;
  readonly #options: RunSessionOptions;
  readonly #startMs = performance.now();
  #broker: ServiceBroker | undefined;
  #ending: AbortController | undefined;
  #outputChars = 0;
  #requests = 0;
  #serviceChars = 0;

  constructor(options: RunSessionOptions) {
    this.#options = options;
    this.startText = options.startText;
  }

  get clock(): ClockReadings {
    return this.#journal.clock;
  }

  /** The operations that the exit is waiting for. */
  get awaited(): string[] {
    return [...new Set(this.#broker?.pending.values())];
  }

  receive(kind: MessageKind | "unhandled", json: string, run: RunControl): void {
    if (this.hasDiverged || (this.#closed && kind === "request")) return;
    this.#run = run;
    if (kind === "request" || kind === "withdraw" || kind === "output") {
      const match = this.#journal.sent(kind, json);
      if (match === "different") this.#diverge(run);
      if (match !== "new") return;
    }
    const message: unknown = JSON.parse(json);
    if (kind === "output") this.#print(readStrings(message));
    else if (kind === "clock") this.#journal.read(readReadings(message), json.length, this.#options.isRecording());
    else if (kind === "request") {
      if (++this.#requests > callLimits.serviceCalls) throw new Error("too many requests");
      if (this.#count(json)) (this.#broker ??= this.#createBroker()).ask(readRequest(message), json.length);
    } else if (kind === "withdraw") this.#broker?.withdraw(readId(message));
    else if (kind === "warning" || kind === "unhandled") {
      const [text = "", stack = ""] = readStrings(message);
      const warning = kind === "unhandled" ? `a promise failed and nothing awaited it: ${text}` : text;
      this.warn(locate(this.#options.bundle, warning, stack).message);
    } else {
      const ending = readEnding(message);
      if (!("failure" in ending)) this.returned = ending;
      else this.#fail(ending.failure);
    }
  }

  covered(counts: string): void {
    coverageFeed.publish({ bundle: this.#options.bundle, counts } satisfies CoveredRun);
  }

  warn(message: string): void {
    if (this.warnings.size < callLimits.warnings) this.warnings.add(message);
    else this.warnings.add(`There were more than ${callLimits.warnings} warnings; the rest were dropped.`);
  }

  idle(run: RunControl): void {
    // It has handled every reply that came before the next message in the journal, so that message will never come.
    if (this.#journal.isBehind) return this.#diverge(run);
    if (!this.#broker) return;
    this.#waitingSinceMs = performance.now();
    this.#broker.idle(this.#options.waiting);
  }

  /** Prepares for a new run, after the last was lost. False if too much has passed for the journal to hold. */
  rewind(): boolean {
    if (!this.#journal.isComplete) return false;
    this.#endWait();
    this.#journal.rewind();
    this.#run = this.returned = undefined;
    const start = JSON.parse(this.#options.startText) as Start;
    this.startText = JSON.stringify({ ...start, earlierReadings: this.clock } satisfies Start);
    return true;
  }

  close(): void {
    this.#closed = true;
    this.#broker?.close();
    this.#ending?.abort(endReason);
  }

  #diverge(run: RunControl): void {
    if (this.#closed) return;
    this.hasDiverged = true;
    this.failure = undefined;
    run.cancel();
  }

  #endWait(): void {
    if (this.#waitingSinceMs !== undefined) this.waitedMs += performance.now() - this.#waitingSinceMs;
    this.#waitingSinceMs = undefined;
  }

  #reply(json: string): void {
    this.#endWait();
    this.#journal.reply(json);
  }

  #fail({ code, message, stack }: Failure): void {
    this.failure ??= { code, ...locate(this.#options.bundle, message, stack) };
  }

  #print(lines: string[]): void {
    for (const printed of lines) {
      this.#outputChars += printed.length;
      const room = this.output.length < callLimits.outputLines && this.#outputChars <= callLimits.outputChars;
      if (!room) throw new Error("too much output");
      const line = locateOutput(this.#options.bundle, printed);
      if (line === undefined) continue;
      this.output.push(line);
      if (this.#options.isRecording()) this.events.push({ kind: "output", atMs: this.#atMs(), line });
    }
  }

  /** Counts service traffic, and ends the run when there has been too much. */
  #count(json: string): boolean {
    this.#serviceChars += json.length;
    if (this.#serviceChars <= callLimits.serviceChars) return true;
    const message = `its service requests and replies are over ${grouped(callLimits.serviceChars)} characters, which is the limit.`;
    this.#fail({ code: "SERVICE_LIMIT", message, stack: "" });
    this.close();
    this.#run?.cancel();
    return false;
  }

  #createBroker(): ServiceBroker {
    const { operations, context, log } = this.#options;
    const signalOfCall = (): AbortSignal => {
      this.#ending ??= new AbortController();
      if (this.#closed) this.#ending.abort(endReason);
      return this.#ending.signal;
    };
    const serviceContext: CallContext = {
      ...context,
      // A getter, because a signal is slow to make and to abort, and most requests never ask for it.
      get signal() {
        return signalOfCall();
      },
      warn: (message) => {
        const known = this.warnings.has(message);
        this.warn(message);
        if (!known && this.warnings.has(message)) this.serviceWarnings.push(message);
      },
    };
    return new ServiceBroker(operations, serviceContext, log, {
      asked: ({ id, operation, args }) => {
        this.events.push({ kind: "request", atMs: this.#atMs(), id, operation, args });
      },
      answered: (id, reply, json) => {
        if (!this.#count(json)) return;
        this.events.push({ kind: "reply", atMs: this.#atMs(), id, reply });
        this.#reply(json);
      },
      withdrawn: (id) => this.#reply(`[${id},{}]`),
      skipped: (ms) => {
        this.waitedMs += ms;
        this.#run?.skip(ms);
      },
    });
  }

  #atMs(): number {
    return Math.round((performance.now() - this.#startMs) * 100) / 100;
  }
}
