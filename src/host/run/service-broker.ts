// Every request of an exit passes here on its way to a service, and every reply on its way back.
import type { ServiceReply } from "../../exit/runtime/wire.ts";
import { messageOf } from "../../common/errors.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import { ServiceError, type CallContext, type Operations } from "../../services/service.ts";
import { excerpt, grouped } from "../../common/text.ts";

export interface Request {
  id: number;
  operation: string;
  args: unknown[];
}

export interface BrokerEvents {
  asked(request: Request): void;
  answered(id: number, reply: ServiceReply, json: string): void;
}

/** How long one call's requests may keep the host's thread before others get a turn. */
const sliceMs = 4;
/** A service may do its work in promise jobs, which we cannot time, so each request is charged at least this. */
const leastRequestMs = 0.25;
const charsPerMs = 4000;
/**
 * No request starts while requests of this total size are pending. Otherwise, a service that waits first could process
 * them all in one turn of the event loop. Short requests do not count, since one may be waiting for a later one.
 */
const maxStartedChars = 256_000;
const shortRequestChars = 1000;

/** Carries out the requests of one run, starting them in the order in which they were made. */
export class ServiceBroker {
  /** Whether a request that may change something has been started. */
  hasEffects = false;
  /** The operations that have no reply yet, by request number. */
  readonly pending = new Map<number, string>();
  readonly #operations: Operations;
  readonly #context: CallContext;
  readonly #log: Log;
  readonly #events: BrokerEvents;
  readonly #queue = new Map<Request, number>();
  #startedChars = 0;
  #busyMs = 0;
  #paused = false;
  #closed = false;
  #onStarted: (() => void) | undefined;

  constructor(operations: Operations, context: CallContext, log: Log, events: BrokerEvents) {
    this.#operations = operations;
    this.#context = context;
    this.#log = log;
    this.#events = events;
  }

  /** `chars` is the size of the request as JSON. */
  ask(request: Request, chars: number): void {
    this.pending.set(request.id, request.operation);
    this.#events.asked(request);
    this.#queue.set(request, chars > shortRequestChars ? chars : 0);
    this.#startQueued();
  }

  /** Calls back once every request that can start without another's reply has started. */
  whenStarted(callback: () => void): void {
    this.#onStarted = this.#paused ? callback : undefined;
    if (!this.#paused && !this.#closed) callback();
  }

  /** Requests that have not been started never will be, and late replies are dropped. */
  close(): void {
    this.#closed = true;
    this.#queue.clear();
  }

  #startQueued(): void {
    for (const [request, chars] of this.#queue) {
      if (this.#paused || this.#startedChars > maxStartedChars) return;
      this.#queue.delete(request);
      this.#startedChars += chars;
      const startMs = performance.now();
      void this.#answer(request).then(() => {
        this.#startedChars -= chars;
        if (chars > 0) this.#pause();
      });
      this.#busyMs += Math.max(leastRequestMs, chars / charsPerMs, performance.now() - startMs);
      if (this.#busyMs > sliceMs) this.#pause();
    }
  }

  /** Lets timers and other calls have a turn, and then goes on. */
  #pause(): void {
    if (this.#paused) return;
    this.#paused = true;
    // Twice, because an immediate that is set while reading runs before the next timers do.
    setImmediate(() =>
      setImmediate(() => {
        this.#paused = false;
        this.#busyMs = 0;
        this.#startQueued();
        if (this.#onStarted) this.whenStarted(this.#onStarted);
      }),
    );
  }

  async #answer({ id, operation: name, args }: Request): Promise<void> {
    let reply: ServiceReply;
    let json: string;
    try {
      const operation = Object.hasOwn(this.#operations, name) ? this.#operations[name] : undefined;
      if (!operation) throw new ServiceError(`${excerpt(name)} is not a service.`, 12);
      this.hasEffects ||= operation.changes(args);
      reply = { value: await operation.run(args, this.#context) };
      json = JSON.stringify([id, reply]);
      if (json.length > callLimits.messageChars) {
        throw new ServiceError(
          `The reply of ${name} is over ${grouped(callLimits.messageChars)} characters. Ask for less.`,
        );
      }
    } catch (error) {
      reply = { error: this.#errorReply(name, error) };
      json = JSON.stringify([id, reply]);
    }
    if (this.#closed) return;
    this.pending.delete(id);
    this.#events.answered(id, reply, json);
  }

  #errorReply(operation: string, error: unknown): { message: string; rc: number } {
    if (error instanceof ServiceError) return { message: error.message, rc: error.rc };
    const stack = error instanceof Error ? error.stack : undefined;
    this.#log.error(
      { operation, point: this.#context.point, cause: messageOf(error), stack },
      "HLXE002E A service failed",
    );
    // The cause may name the host's files or secrets.
    return { message: `${operation} failed in the host. HLLXMSG has the cause.`, rc: 12 };
  }
}
