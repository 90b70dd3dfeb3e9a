// Events as the DOM standard has them, for targets that have no parents.
import { reportError } from "./report.ts";

type Callback = ((event: Event) => unknown) | { handleEvent(event: Event): unknown };
type Options = boolean | { capture?: unknown; once?: unknown; passive?: unknown; signal?: AbortSignal } | null;

interface Listener {
  callback: Callback;
  capture: boolean;
  once: boolean;
  passive: boolean;
}

interface EventState {
  target: EventTarget | null;
  currentTarget: EventTarget | null;
  cancelled?: boolean;
  stopped?: boolean;
  stoppedAtOnce?: boolean;
  passive?: boolean;
}

let stateOf: (event: Event) => EventState;

export class Event {
  static readonly NONE = 0;
  static readonly CAPTURING_PHASE = 1;
  static readonly AT_TARGET = 2;
  static readonly BUBBLING_PHASE = 3;
  readonly type: string;
  readonly bubbles: boolean;
  readonly cancelable: boolean;
  readonly composed: boolean;
  readonly isTrusted: boolean = false;
  /** Always 0, as in a Cloudflare Worker, so that an event does not read the clock. */
  readonly timeStamp = 0;
  readonly #state: EventState = { target: null, currentTarget: null };

  static {
    stateOf = (event) => event.#state;
  }

  constructor(...args: [type?: unknown, init?: Record<string, unknown> | null]) {
    if (args.length === 0) throw new TypeError("An Event needs a type.");
    const [type, init] = args;
    this.type = String(type);
    this.bubbles = Boolean(init?.bubbles);
    this.cancelable = Boolean(init?.cancelable);
    this.composed = Boolean(init?.composed);
  }

  get target(): EventTarget | null {
    return this.#state.target;
  }

  get currentTarget(): EventTarget | null {
    return this.#state.currentTarget;
  }

  get eventPhase(): number {
    return this.#state.currentTarget ? Event.AT_TARGET : Event.NONE;
  }

  get defaultPrevented(): boolean {
    return this.#state.cancelled === true;
  }

  composedPath(): EventTarget[] {
    return this.#state.currentTarget ? [this.#state.currentTarget] : [];
  }

  preventDefault(): void {
    if (this.cancelable && !this.#state.passive) this.#state.cancelled = true;
  }

  stopPropagation(): void {
    this.#state.stopped = true;
  }

  stopImmediatePropagation(): void {
    this.#state.stoppedAtOnce = true;
  }
}

export class CustomEvent extends Event {
  readonly detail: unknown;

  constructor(...args: ConstructorParameters<typeof Event>) {
    super(...args);
    this.detail = args[1]?.detail ?? null;
  }
}

const isCapture = (options?: Options): boolean => Boolean(typeof options === "object" ? options?.capture : options);

export class EventTarget {
  readonly #listeners = new Map<string, Set<Listener>>();

  addEventListener(type: unknown, callback?: Callback | null, options?: Options): void {
    if (callback == null) return;
    if (Object(callback) !== callback) throw new TypeError("A listener must be a function or an object.");
    const { once, passive, signal } = (typeof options === "object" ? options : null) ?? {};
    if (signal?.aborted || this.#find(type, callback, options)) return;
    const listeners = this.#listeners.get(String(type)) ?? new Set();
    const listener = { callback, capture: isCapture(options), once: Boolean(once), passive: Boolean(passive) };
    signal?.addEventListener("abort", () => listeners.delete(listener));
    this.#listeners.set(String(type), listeners.add(listener));
  }

  removeEventListener(type: unknown, callback?: Callback | null, options?: Options): void {
    const listener = this.#find(type, callback, options);
    if (listener) this.#listeners.get(String(type))?.delete(listener);
  }

  dispatchEvent(event: Event): boolean {
    if (!(event instanceof Event)) throw new TypeError("dispatchEvent needs an Event.");
    const state = stateOf(event);
    if (state.currentTarget) throw new DOMException("The event is already being dispatched.", "InvalidStateError");
    state.target = state.currentTarget = this;
    const listeners = this.#listeners.get(event.type) ?? new Set();
    for (const capture of [true, false]) {
      if (state.stopped) break;
      for (const listener of [...listeners]) {
        if (state.stoppedAtOnce || listener.capture !== capture || !listeners.has(listener)) continue;
        if (listener.once) listeners.delete(listener);
        state.passive = listener.passive;
        this.#notify(listener.callback, event);
      }
    }
    state.currentTarget = null;
    state.stopped = state.stoppedAtOnce = state.passive = false;
    return !state.cancelled;
  }

  #notify(callback: Callback, event: Event): void {
    try {
      if (typeof callback === "function") callback.call(this, event);
      else callback.handleEvent(event);
    } catch (error) {
      reportError(error);
    }
  }

  #find(type: unknown, callback: unknown, options?: Options): Listener | undefined {
    for (const listener of this.#listeners.get(String(type)) ?? []) {
      if (listener.callback === callback && listener.capture === isCapture(options)) return listener;
    }
    return undefined;
  }
}
