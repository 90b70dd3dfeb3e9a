import { CustomEvent, Event, EventTarget } from "./event-target.ts";

/** Only this module has it, so only this module can construct a signal. */
const key = Symbol();

let abortSignal: (signal: AbortSignal, reason: unknown) => void;

class AbortSignal extends EventTarget {
  #aborted = false;
  #reason: unknown;
  #handler: ((event: Event) => unknown) | null = null;
  readonly #callHandler = (event: Event): unknown => this.#handler?.call(this, event);
  /** For a signal made by `any`, the original signals that it follows. */
  #sources: AbortSignal[] | undefined;
  readonly #followers = new Set<AbortSignal>();

  static {
    abortSignal = (signal, reason = new DOMException("This operation was aborted", "AbortError")) => {
      if (signal.#aborted) return;
      // All of them are aborted before any listener runs.
      const signals = [signal, ...signal.#followers].filter((each) => !each.#aborted);
      for (const each of signals) [each.#aborted, each.#reason] = [true, reason];
      for (const each of signals) each.dispatchEvent(Object.assign(new Event("abort"), { isTrusted: true }));
    };
  }

  constructor(given: unknown) {
    if (given !== key) throw new TypeError("Illegal constructor");
    super();
  }

  static abort(reason?: unknown): AbortSignal {
    const signal = new AbortSignal(key);
    abortSignal(signal, reason);
    return signal;
  }

  static timeout(delayMs: number): AbortSignal {
    if (!(delayMs >= 0 && delayMs < Infinity)) throw new TypeError("AbortSignal.timeout needs a number, 0 or more.");
    const signal = new AbortSignal(key);
    // Made now, so that its stack names the line that set the time limit.
    const reason = new DOMException("The operation was aborted due to timeout", "TimeoutError");
    setTimeout(() => abortSignal(signal, reason), Math.min(delayMs, 2 ** 31 - 1));
    return signal;
  }

  static any(signals: Iterable<AbortSignal>): AbortSignal {
    const given = [...signals];
    if (!given.every((each) => each instanceof AbortSignal)) throw new TypeError("AbortSignal.any needs signals.");
    const aborted = given.find((each) => each.#aborted);
    if (aborted) return AbortSignal.abort(aborted.#reason);
    const signal = new AbortSignal(key);
    signal.#sources = [...new Set(given.flatMap((each) => each.#sources ?? each))];
    for (const source of signal.#sources) source.#followers.add(signal);
    return signal;
  }

  get aborted(): boolean {
    return this.#aborted;
  }

  get reason(): unknown {
    return this.#reason;
  }

  get onabort(): unknown {
    return this.#handler;
  }

  set onabort(handler: unknown) {
    this.#handler = typeof handler === "function" ? (handler as (event: Event) => unknown) : null;
    if (this.#handler) this.addEventListener("abort", this.#callHandler);
    else this.removeEventListener("abort", this.#callHandler);
  }

  throwIfAborted(): void {
    if (this.#aborted) throw this.#reason;
  }
}

class AbortController {
  readonly #signal = new AbortSignal(key);

  get signal(): AbortSignal {
    return this.#signal;
  }

  abort(reason?: unknown): void {
    abortSignal(this.#signal, reason);
  }
}

export function create(): Record<string, unknown> {
  const classes = { Event, CustomEvent, EventTarget, AbortController, AbortSignal };
  for (const [value, { prototype }] of Object.entries(classes)) {
    Object.defineProperty(prototype, Symbol.toStringTag, { value, configurable: true });
  }
  return classes;
}
