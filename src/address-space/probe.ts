import type ivm from "isolated-vm";

/**
 * An isolate with V8's inspector in it, for a debugger or for coverage. isolated-vm cannot safely dispose of one that
 * is running, so stopping an exit there means killing its process.
 */
export interface Probe {
  readonly isolate: ivm.Isolate;
  /** Settles when scripts may be compiled. */
  readonly ready: Promise<unknown>;
  /** Whether a main exit's next call may have a new context in the same isolate. */
  readonly renewable: boolean;
  /** The Counts since they were last taken, as JSON. Never rejects. */
  takeCounts?(running: boolean): Promise<string | undefined>;
  /** Called when the isolate is no longer needed, and no exit is running in it. */
  release(): void;
}

/** A session of our own with an isolate's inspector. */
export class Session {
  readonly #isolate: ivm.Isolate;
  readonly #session: ivm.InspectorSession;
  readonly #waiting = new Map<number, (result: unknown) => void>();
  #lastId = 0;

  constructor(isolate: ivm.Isolate, notify?: (method: string) => void) {
    this.#isolate = isolate;
    this.#session = isolate.createInspectorSession();
    this.#session.onResponse = (id, json) => {
      this.#waiting.get(id)?.((JSON.parse(json) as { result?: unknown }).result);
      this.#waiting.delete(id);
    };
    if (notify) this.#session.onNotification = (json) => notify((JSON.parse(json) as { method: string }).method);
  }

  /** Gives the result, or undefined if the inspector refused or its isolate has gone. */
  ask(method: string, params?: object): Promise<unknown> {
    if (this.#isolate.isDisposed) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      this.#waiting.set(++this.#lastId, resolve);
      this.#session.dispatchProtocolMessage(JSON.stringify({ id: this.#lastId, method, params }));
    });
  }

  dispose(): void {
    this.#session.dispose();
  }
}
