import { ServiceError, type CallContext } from "../service.ts";
import type { Connection, Outcome, Statement } from "./connection.ts";

const idleMs = 30_000;

interface Waiter {
  point: string | undefined;
  resolve(connection: Connection): void;
  reject(error: unknown): void;
}

const callEnded = (): ServiceError => new ServiceError("the call has ended.");

/**
 * The connections of one SQLite or PostgreSQL data source. A call may hold one, and an exit point half of them, so that
 * a slow exit leaves room for the others. pg.Pool has no such shares, and cannot cancel a wait.
 */
export class ConnectionPool {
  readonly #connect: () => Promise<Connection>;
  readonly #size: number;
  readonly #idle = new Map<Connection, NodeJS.Timeout>();
  /** With the exit point that holds each. */
  readonly #busy = new Map<Connection, string | undefined>();
  readonly #waiters = new Set<Waiter>();
  readonly #lastOfCall = new WeakMap<AbortSignal, Promise<unknown>>();
  readonly #closing = new Set<Promise<void>>();
  #opening: Promise<void> | undefined;

  constructor(connect: () => Promise<Connection>, size: number) {
    this.#connect = connect;
    this.#size = size;
  }

  /** Runs a call's statements in the order given, and stops them when the call ends. */
  run(statement: Statement, caller: CallContext): Promise<Outcome> {
    const next = (): Promise<Outcome> => this.#run(statement, caller);
    const outcome = this.#lastOfCall.get(caller.signal)?.then(next, next) ?? next();
    this.#lastOfCall.set(caller.signal, outcome);
    return outcome;
  }

  /** Call this after all calls have ended. */
  async close(): Promise<void> {
    await this.#opening;
    for (const connection of [...this.#idle.keys(), ...this.#busy.keys()]) this.#discard(connection);
    await Promise.all(this.#closing);
  }

  async #run(statement: Statement, { signal, point }: CallContext): Promise<Outcome> {
    if (signal.aborted) throw callEnded();
    const { promise, resolve, reject } = Promise.withResolvers<Connection>();
    const waiter = { point, resolve, reject };
    let connection: Connection | undefined;
    const stop = (): void => {
      if (this.#waiters.delete(waiter)) reject(callEnded());
      else if (connection) this.#discard(connection);
    };
    signal.addEventListener("abort", stop);
    try {
      this.#waiters.add(waiter);
      this.#assign();
      connection = await promise;
      signal.throwIfAborted();
      return await connection.run(statement);
    } catch (error) {
      throw (signal.aborted as boolean) ? callEnded() : error;
    } finally {
      signal.removeEventListener("abort", stop);
      if (connection && this.#busy.delete(connection)) this.#makeIdle(connection);
      this.#assign();
    }
  }

  #assign(): void {
    for (const connection of this.#idle.keys()) if (!connection.isUsable) this.#discard(connection);
    const hasFullShare = (point: string | undefined): boolean =>
      [...this.#busy.values()].filter((holder) => holder === point).length >= Math.floor(this.#size / 2);
    for (const waiter of this.#waiters) {
      if (hasFullShare(waiter.point)) continue;
      // The one used last, so that the rest can expire.
      const connection = [...this.#idle.keys()].at(-1);
      if (!connection) {
        if (this.#busy.size < this.#size) this.#opening ??= this.#open();
        return;
      }
      clearTimeout(this.#idle.get(connection));
      this.#idle.delete(connection);
      this.#waiters.delete(waiter);
      this.#busy.set(connection, waiter.point);
      waiter.resolve(connection);
    }
  }

  /** One at a time: a burst of quick statements is mostly over before a second connection would be ready. */
  async #open(): Promise<void> {
    try {
      this.#makeIdle(await this.#connect());
    } catch (error) {
      for (const waiter of this.#waiters) waiter.reject(error);
      this.#waiters.clear();
    }
    this.#opening = undefined;
    this.#assign();
  }

  #makeIdle(connection: Connection): void {
    this.#idle.set(connection, setTimeout(() => this.#discard(connection), idleMs).unref());
  }

  #discard(connection: Connection): void {
    clearTimeout(this.#idle.get(connection));
    this.#idle.delete(connection);
    this.#busy.delete(connection);
    const closing = connection.close().then(() => void this.#closing.delete(closing));
    this.#closing.add(closing);
  }
}
