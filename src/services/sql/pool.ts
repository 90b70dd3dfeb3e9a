import { messageOf } from "../../common/errors.ts";
import { grouped } from "../../common/text.ts";
import { ServiceError, type CallContext } from "../service.ts";
import { nothing, sqlLimits, type Command, type Connection, type Outcome } from "./connection.ts";

const idleMs = 30_000;

interface Holder {
  point: string | undefined;
  writes: boolean;
}

/** A call's use of a connection, for one statement or one transaction. */
interface Lease {
  connection: Connection;
  /** Why the lease ended before its call had finished with it. */
  failure?: ServiceError;
  timer?: NodeJS.Timeout;
  /** Closes the connection, which rolls back. */
  revoke(failure: ServiceError): void;
  release(): void;
}

interface PoolOptions {
  size: number;
  /** For SQLite, whose own wait for the write lock takes no turns. */
  oneWriter?: boolean;
  transactionMs?: number;
}

interface Waiter extends Holder {
  resolve(connection: Connection): void;
  reject(error: unknown): void;
}

const callEnded = (): ServiceError => new ServiceError("the call has ended.");
const rolledBack = (cause: string, rc?: number): ServiceError =>
  new ServiceError(`the transaction was rolled back: ${cause}`, rc);

/**
 * The connections of one SQLite or PostgreSQL data source. A call may hold one, and an exit point half of them, so that
 * a slow exit leaves room for the others. pg.Pool has no such shares, and cannot cancel a wait.
 */
export class ConnectionPool {
  readonly #connect: () => Promise<Connection>;
  readonly #options: Required<PoolOptions>;
  readonly #idle = new Map<Connection, NodeJS.Timeout>();
  readonly #busy = new Map<Connection, Holder>();
  /** By call. One that has failed stays until the call ends it, so that no later statement is committed alone. */
  readonly #transactions = new WeakMap<AbortSignal, Lease>();
  readonly #waiters = new Set<Waiter>();
  readonly #lastOfCall = new WeakMap<AbortSignal, Promise<unknown>>();
  readonly #closing = new Set<Promise<void>>();
  #opening: Promise<void> | undefined;

  constructor(connect: () => Promise<Connection>, options: PoolOptions) {
    this.#connect = connect;
    this.#options = { oneWriter: false, transactionMs: sqlLimits.transactionMs, ...options };
  }

  /** Runs a call's commands in the order given. When the call ends, they are stopped and its transaction is rolled back. */
  run(command: Command, { point, signal, callSignal = signal }: CallContext): Promise<Outcome> {
    const next = (): Promise<Outcome> => this.#run(command, point, callSignal);
    const outcome = this.#lastOfCall.get(callSignal)?.then(next, next) ?? next();
    this.#lastOfCall.set(callSignal, outcome);
    return outcome;
  }

  /** Call this after all calls have ended. */
  async close(): Promise<void> {
    await this.#opening;
    for (const connection of [...this.#idle.keys(), ...this.#busy.keys()]) this.#discard(connection);
    await Promise.all(this.#closing);
  }

  async #run(command: Command, point: string | undefined, call: AbortSignal): Promise<Outcome> {
    if (call.aborted) throw callEnded();
    const open = this.#transactions.get(call);
    const ends = command === "commit" || command === "rollback";
    if (ends) this.#transactions.delete(call);
    if (ends && !open) return nothing;
    if (open?.failure && command === "rollback") return nothing;
    if (open && command === "begin") throw new ServiceError("this call already has a transaction open.");

    const lease = open ?? (await this.#lease({ point, writes: typeof command === "string" || command.writes }, call));
    try {
      if (lease.failure) throw lease.failure;
      const outcome = await lease.connection.run(command);
      if (command === "begin") this.#transactions.set(call, this.#limited(lease));
      return outcome;
    } catch (error) {
      if (open && !ends && !lease.failure && !lease.connection.inTransaction) {
        lease.failure = rolledBack(messageOf(error), error instanceof ServiceError ? error.rc : 12);
      }
      throw lease.failure ?? error;
    } finally {
      if (lease.failure || this.#transactions.get(call) !== lease) lease.release();
    }
  }

  #limited(lease: Lease): Lease {
    const { transactionMs } = this.#options;
    const cause = `it was open for over ${grouped(transactionMs)} ms, which is the limit. Do slow work before or after it.`;
    lease.timer = setTimeout(() => lease.revoke(rolledBack(cause)), transactionMs).unref();
    return lease;
  }

  async #lease(holder: Holder, call: AbortSignal): Promise<Lease> {
    const { promise, resolve, reject } = Promise.withResolvers<Connection>();
    const waiter = { ...holder, resolve, reject };
    const giveUp = (): void => {
      if (this.#waiters.delete(waiter)) reject(callEnded());
    };
    call.addEventListener("abort", giveUp);
    this.#waiters.add(waiter);
    this.#assign();
    const connection = await promise.finally(() => call.removeEventListener("abort", giveUp));

    const stop = (): void => lease.revoke(callEnded());
    const lease: Lease = {
      connection,
      revoke: (failure) => {
        lease.failure = failure;
        this.#discard(connection);
        lease.release();
      },
      release: () => {
        clearTimeout(lease.timer);
        call.removeEventListener("abort", stop);
        // The connection may be another call's by now.
        if (this.#busy.get(connection) === waiter && this.#busy.delete(connection)) this.#makeIdle(connection);
        // The other exit points go first.
        for (const other of [...this.#waiters]) {
          if (other.point === holder.point && this.#waiters.delete(other)) this.#waiters.add(other);
        }
        this.#assign();
      },
    };
    if (call.aborted) stop();
    else call.addEventListener("abort", stop);
    return lease;
  }

  #assign(): void {
    const { size, oneWriter } = this.#options;
    for (const connection of this.#idle.keys()) if (!connection.isUsable) this.#discard(connection);
    const mustWait = ({ point, writes }: Holder): boolean => {
      const holders = [...this.#busy.values()];
      if (oneWriter && writes && holders.some((holder) => holder.writes)) return true;
      return holders.filter((holder) => holder.point === point).length >= Math.max(1, Math.floor(size / 2));
    };
    for (const waiter of this.#waiters) {
      if (mustWait(waiter)) continue;
      // The one used last, so that the rest can expire.
      const connection = [...this.#idle.keys()].at(-1);
      if (!connection) {
        if (this.#busy.size < size) this.#opening ??= this.#open();
        return;
      }
      clearTimeout(this.#idle.get(connection));
      this.#idle.delete(connection);
      this.#waiters.delete(waiter);
      this.#busy.set(connection, waiter);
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
