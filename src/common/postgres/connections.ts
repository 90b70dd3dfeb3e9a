import { setTimeout as sleep } from "node:timers/promises";
import { HllxError } from "../errors.ts";
import { Semaphore } from "../semaphore.ts";
import type { Session } from "./session.ts";
import type { UrlVariable } from "./settings.ts";

type Connection = Pick<Session, "isUsable" | "close">;

/** During an outage: the pause between attempts to connect, and the longest that a request waits for one. */
const graceMs = 250;

/**
 * A pool of up to `max` connections. A lost one is replaced, but its work is never retried. During an outage, requests
 * share one attempt to connect and fail quickly. With pg.Pool, each would wait for its own attempt to time out.
 */
export class Connections<T extends Connection> {
  readonly #open: () => Promise<T>;
  readonly #idle: T[] = [];
  readonly #permits: Semaphore;
  #outage: { error: Error; atMs: number } | undefined;
  #retry: Promise<void> | undefined;
  #closed = false;

  constructor(max: number, open: () => Promise<T>) {
    this.#permits = new Semaphore(max);
    this.#open = open;
  }

  /** The last attempt to connect failed, and no connection has worked since. */
  get isDown(): boolean {
    return this.#outage !== undefined && !this.#hasIdle();
  }

  async use<R>(work: (connection: T) => R | Promise<R>): Promise<R> {
    if (this.isDown) await this.#recover();
    return this.#permits.run(async () => {
      if (this.#closed) throw new HllxError("HOST_CLOSED", "The shared database has been closed.");
      if (this.#outage && !this.#hasIdle()) throw this.#outage.error;
      const connection = (this.#hasIdle() ? this.#idle.pop() : undefined) ?? (await this.#connect());
      try {
        return await work(connection);
      } finally {
        await this.#putBack(connection);
      }
    });
  }

  /** A connection that is in use closes when its work ends. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#idle.splice(0).map((connection) => connection.close()));
  }

  #hasIdle(): boolean {
    while (this.#idle.at(-1)?.isUsable === false) this.#idle.pop();
    return this.#idle.length > 0;
  }

  async #putBack(connection: T): Promise<void> {
    if (this.#closed) await connection.close();
    else if (connection.isUsable) {
      this.#idle.push(connection);
      this.#outage = undefined;
    }
  }

  async #connect(): Promise<T> {
    try {
      const connection = await this.#open();
      this.#outage = undefined;
      return connection;
    } catch (error) {
      this.#outage = { error: error as Error, atMs: performance.now() };
      throw error;
    }
  }

  async #recover(): Promise<void> {
    if (this.#closed || performance.now() - (this.#outage?.atMs ?? 0) < graceMs) return;
    this.#retry ??= this.#connect()
      .then((connection) => this.#putBack(connection))
      .catch(() => undefined)
      .finally(() => (this.#retry = undefined));
    await Promise.race([this.#retry, sleep(graceMs)]);
  }
}

/** Sessions on the shared database whose URL is in this environment variable. The first one loads the driver. */
export function sessionsAt(variable: UrlVariable, max: number): Connections<Session> {
  return new Connections(max, async () => (await import("./session.ts")).openSession(variable));
}
