// Every request of an exit passes here on its way to a service, and every reply on its way back.
import { ownValue } from "../../common/own-value.ts";
import type { RequestOptions, ServiceReply } from "../../exit/runtime/wire.ts";
import { messageOf } from "../../common/errors.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import { ServiceError, type CallContext, type Operations } from "../../services/service.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { VirtualClock } from "./virtual-clock.ts";

export interface Request {
  id: number;
  operation: string;
  args: unknown[];
  options: RequestOptions;
}

export interface BrokerEvents {
  asked(request: Request): void;
  answered(id: number, reply: ServiceReply, json: string): void;
  /** The request gets no reply from its service. */
  withdrawn(id: number): void;
  /** Virtual time has passed. */
  skipped(ms: number): void;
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

/** Carries out the requests of one call, starting them in the order in which they were made. */
export class ServiceBroker {
  /** The operations that have no reply yet, by request number. */
  readonly pending = new Map<number, string>();
  readonly #operations: Operations;
  readonly #context: CallContext;
  readonly #log: Log;
  readonly #events: BrokerEvents;
  readonly #queue = new Map<Request, number>();
  /** For the cancellable requests that are pending. */
  readonly #cancels = new Map<number, AbortController>();
  readonly #clock = new VirtualClock(() => this.#skipAhead());
  /** Whether the exit has handled every reply. */
  #idle = false;
  #lastStartedId = 0;
  #startedChars = 0;
  #busyMs = 0;
  #paused = false;
  #closed = false;
  #onIdle: (() => void) | undefined;

  constructor(operations: Operations, context: CallContext, log: Log, events: BrokerEvents) {
    this.#operations = operations;
    // Not a copy, which would read the lazy `signal`.
    this.#context = Object.assign(context, { virtualTime: this.#clock });
    this.#log = log;
    this.#events = events;
  }

  /** `chars` is the size of the request as JSON. */
  ask(request: Request, chars: number): void {
    this.pending.set(request.id, request.operation);
    const { cancellable, background } = request.options;
    if (cancellable === true || background === true) this.#cancels.set(request.id, new AbortController());
    this.#events.asked(request);
    this.#queue.set(request, chars > shortRequestChars ? chars : 0);
    this.#startQueued();
  }

  withdraw(id: number): void {
    const cancel = this.#cancels.get(id);
    cancel?.abort("the exit withdrew the request");
    // One that is still queued starts with its signal aborted, so that a replay sees every request of the exit.
    if (cancel && id <= this.#lastStartedId && this.#settle(id)) this.#events.withdrawn(id);
  }

  /** The exit waits. `callback` runs once every request that can start without another's reply has started. */
  idle(callback?: () => void): void {
    this.#idle = true;
    this.#onIdle = this.#paused ? callback : undefined;
    if (!this.#paused && !this.#closed) callback?.();
    this.#skipAhead();
  }

  /** Requests that have not been started never will be, and late replies are dropped. */
  close(): void {
    this.#closed = true;
    this.#queue.clear();
    for (const cancel of this.#cancels.values()) cancel.abort("the call has ended");
  }

  /** Ends the first virtual wait, if the exit has nothing else to wait for. */
  #skipAhead(): void {
    if (!this.#idle || this.#closed || this.#clock.waiting < this.pending.size) return;
    const skippedMs = this.#clock.advance();
    if (skippedMs) this.#events.skipped(skippedMs);
  }

  /** Whether the request still needed a reply, which the caller must now send. */
  #settle(id: number): boolean {
    if (this.#closed || !this.pending.delete(id)) return false;
    this.#cancels.delete(id);
    this.#idle = false;
    return true;
  }

  #startQueued(): void {
    for (const [request, chars] of this.#queue) {
      if (this.#paused || this.#startedChars > maxStartedChars) return;
      this.#queue.delete(request);
      this.#lastStartedId = request.id;
      this.#startedChars += chars;
      const startMs = performance.now();
      void this.#answer(request).then(() => {
        this.#startedChars -= chars;
        if (chars > 0) this.#pause();
      });
      if (this.#cancels.get(request.id)?.signal.aborted) this.withdraw(request.id);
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
        if (this.#idle) this.idle(this.#onIdle);
      }),
    );
  }

  async #answer({ id, operation: name, args, options: { secret } }: Request): Promise<void> {
    const signal = this.#cancels.get(id)?.signal;
    let context = secret === undefined ? this.#context : { ...this.#context, secret };
    if (signal) context = { ...context, signal, callSignal: context.signal };
    let reply: ServiceReply;
    let json: string;
    try {
      const operation = ownValue(this.#operations, name);
      if (!operation) throw new ServiceError(`${excerpt(name)} is not a service.`, 12);
      reply = { value: await operation.run(args, context) };
      json = JSON.stringify([id, reply]);
      if (json.length > callLimits.messageChars) {
        throw new ServiceError(
          `The reply of ${name} is over ${grouped(callLimits.messageChars)} characters. Ask for less.`,
        );
      }
    } catch (error) {
      if (signal?.aborted) return;
      reply = { error: this.#errorReply(name, error) };
      json = JSON.stringify([id, reply]);
    }
    if (this.#settle(id)) this.#events.answered(id, reply, json);
  }

  #errorReply(operation: string, error: unknown): NonNullable<ServiceReply["error"]> {
    if (error instanceof ServiceError)
      return { message: error.message, rc: error.rc, ...(error.denied && { denied: true }) };
    const stack = error instanceof Error ? error.stack : undefined;
    this.#log.error(
      { operation, point: this.#context.point, cause: messageOf(error), stack },
      "HLXE002E A service failed",
    );
    // The cause may name the host's files or secrets.
    return { message: `${operation} failed in the host. HLLXMSG has the cause.`, rc: 12 };
  }
}
