import type { Failure } from "../../areas/result.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import type { CallContext, Operations } from "../../services/service.ts";
import { grouped } from "../../common/text.ts";
import type { ClockReadings, PostKind } from "../../exit/runtime/wire.ts";
import type { CallEvent } from "../../trace/record.ts";
import type { Bundle } from "../../languages/javascript/bundle.ts";
import { Gate } from "./service-broker.ts";
import { coverageFeed, type CoveredRun } from "../supervisor/inspector/coverage-feed.ts";
import { readEnding, readReadings, readRequest, readStrings } from "./messages.ts";
import { locate } from "../../languages/locate.ts";
import type { Dialogue, Link } from "../supervisor/job.ts";

export interface ConversationOptions {
  startText: string;
  bundle: Bundle;
  operations: Operations;
  context: Omit<CallContext, "signal" | "warn">;
  /** Whether to keep the events and the clock's readings. */
  isRecording: () => boolean;
  /** Hears each time that the exit can do no more until a request is answered. */
  waiting?: () => void;
  log: Log;
}

/** All that one run of an exit says to the host. Nothing from the enclave is trusted. */
export class Conversation implements Dialogue {
  readonly startText: string;
  readonly output: string[] = [];
  readonly warnings = new Set<string>();
  readonly serviceWarnings: string[] = [];
  readonly events: CallEvent[] = [];
  readonly clock: ClockReadings = [];
  /** What the exit returned, still unchecked. */
  returned: { verdict?: unknown; data?: unknown } | undefined;
  failure: Failure | undefined;
  readonly #options: ConversationOptions;
  readonly #startMs = performance.now();
  #gate: Gate | undefined;
  #ending: AbortController | undefined;
  #outputChars = 0;
  #requests = 0;
  #serviceChars = 0;

  constructor(options: ConversationOptions) {
    this.#options = options;
    this.startText = options.startText;
  }

  get hasEffects(): boolean {
    return this.#gate?.hasEffects ?? false;
  }

  /** The operations that the exit is waiting for. */
  get awaited(): string[] {
    return [...new Set(this.#gate?.open.values())];
  }

  receive(kind: PostKind | "stray", json: string, link: Link): void {
    const post: unknown = JSON.parse(json);
    if (kind === "output") this.#print(readStrings(post));
    else if (kind === "clock") {
      const readings = readReadings(post);
      if (this.#options.isRecording()) for (const reading of readings) this.clock.push(reading);
    } else if (kind === "request") {
      if (++this.#requests > callLimits.serviceCalls) throw new Error("too many requests");
      if (this.#count(json, link)) (this.#gate ??= this.#openGate(link)).ask(readRequest(post), json.length);
    } else if (kind === "warning" || kind === "stray") {
      const [text = "", stack = ""] = readStrings(post);
      const message = kind === "stray" ? `a promise failed and nothing awaited it: ${text}` : text;
      this.warn(locate(this.#options.bundle, message, stack).message);
    } else {
      const ending = readEnding(post);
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

  idle(): void {
    const { waiting } = this.#options;
    if (waiting) this.#gate?.whenStarted(waiting);
  }

  close(): void {
    this.#gate?.close();
    this.#ending?.abort("the call has ended");
  }

  #fail({ code, message, stack }: Failure): void {
    this.failure ??= { code, ...locate(this.#options.bundle, message, stack) };
  }

  #print(lines: string[]): void {
    for (const line of lines) {
      this.#outputChars += line.length;
      const room = this.output.length < callLimits.outputLines && this.#outputChars <= callLimits.outputChars;
      if (!room) throw new Error("too much output");
      this.output.push(line);
      if (this.#options.isRecording()) this.events.push({ kind: "output", atMs: this.#atMs(), line });
    }
  }

  /** Counts service traffic, and ends the run when there has been too much. */
  #count(json: string, link: Link): boolean {
    this.#serviceChars += json.length;
    if (this.#serviceChars <= callLimits.serviceChars) return true;
    const message = `its service requests and replies are over ${grouped(callLimits.serviceChars)} characters, which is the limit.`;
    this.#fail({ code: "SERVICE_LIMIT", message, stack: "" });
    this.close();
    link.cancel();
    return false;
  }

  #openGate(link: Link): Gate {
    const { operations, context, log } = this.#options;
    const recording = this.#options.isRecording();
    const ending = (this.#ending = new AbortController());
    const caller: CallContext = {
      ...context,
      // A getter, because Node makes the signal only when it is asked for, and most requests never do.
      get signal() {
        return ending.signal;
      },
      warn: (message) => {
        const known = this.warnings.has(message);
        this.warn(message);
        if (!known && this.warnings.has(message)) this.serviceWarnings.push(message);
      },
    };
    return new Gate(operations, caller, log, {
      asked: (request) => {
        if (recording) this.events.push({ kind: "request", atMs: this.#atMs(), ...request });
      },
      answered: (id, reply, json) => {
        if (!this.#count(json, link)) return;
        if (recording) this.events.push({ kind: "reply", atMs: this.#atMs(), id, reply });
        link.reply(json);
      },
    });
  }

  #atMs(): number {
    return Math.round((performance.now() - this.#startMs) * 100) / 100;
  }
}
