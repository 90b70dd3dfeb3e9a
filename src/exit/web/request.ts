// Request, by the Fetch standard.
import { shown, toText } from "./body-bytes.ts";
import { Body, Content, contents, isStream } from "./body.ts";
import { Headers, isToken } from "./headers.ts";

const redirectModes = ["follow", "manual", "error"] as const;

/** Options that only a browser acts on. They are kept, since packages copy them from request to request. */
const browserDefaults = {
  cache: "default",
  credentials: "same-origin",
  integrity: "",
  keepalive: false,
  mode: "cors",
  referrer: "about:client",
  referrerPolicy: "",
};

export interface RequestOptions extends Partial<typeof browserDefaults> {
  method?: unknown;
  headers?: unknown;
  body?: unknown;
  redirect?: unknown;
  signal?: AbortSignal | null;
  duplex?: unknown;
}

/** The signal that a request was given, if any. Reading `request.signal` would make one. */
export const givenSignals = new WeakMap<Request, AbortSignal | null | undefined>();

export class Request extends Body {
  readonly #url: string;
  readonly #method: string;
  readonly #headers: Headers;
  readonly #redirect: (typeof redirectModes)[number];
  readonly #browserOptions: Record<string, unknown> = {};
  #signal?: AbortSignal;

  static {
    for (const name of Object.keys(browserDefaults)) {
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        get(this: Request) {
          return this.#browserOptions[name];
        },
      });
    }
  }

  constructor(input: unknown, options?: RequestOptions | null) {
    super();
    const init = options ?? {};
    const base = input instanceof Request ? input : undefined;
    this.#url = base ? base.#url : readUrl(input);
    this.#method = readMethod(init.method ?? base?.method ?? "GET");
    this.#headers = new Headers(init.headers ?? base?.headers);
    const redirect = redirectModes.find((mode) => mode === (init.redirect ?? base?.redirect ?? "follow"));
    if (!redirect) throw new TypeError(`redirect should be one of ${redirectModes.join(", ")}.`);
    this.#redirect = redirect;
    for (const [name, value] of Object.entries(base ? base.#browserOptions : browserDefaults)) {
      this.#browserOptions[name] = init[name as keyof RequestOptions] ?? value;
    }
    if (init.signal && typeof init.signal.aborted !== "boolean") {
      throw new TypeError("signal should be an AbortSignal.");
    }
    givenSignals.set(this, init.signal === undefined && base ? givenSignals.get(base) : init.signal);

    const body = init.body ?? undefined;
    const inherited = base && contents.get(base);
    if ((body !== undefined || inherited) && (this.#method === "GET" || this.#method === "HEAD")) {
      throw new TypeError(`A ${this.#method} request cannot have a body.`);
    }
    if (isStream(body) && init.duplex !== "half") throw new TypeError('A stream as the body needs duplex: "half".');
    contents.set(this, body === undefined ? inherited?.transfer() : Content.from(body, this.#headers));
  }

  get url(): string {
    return this.#url;
  }

  get method(): string {
    return this.#method;
  }

  get headers(): Headers {
    return this.#headers;
  }

  get redirect(): (typeof redirectModes)[number] {
    return this.#redirect;
  }

  get duplex(): string {
    return "half";
  }

  get signal(): AbortSignal {
    const given = givenSignals.get(this);
    return (this.#signal ??= AbortSignal.any(given ? [given] : []));
  }

  get [shown](): object {
    return { method: this.method, url: this.url, bodyUsed: this.bodyUsed };
  }

  clone(): Request {
    const signal = givenSignals.get(this);
    const { method, headers, redirect } = this;
    const copy = new Request(this.#url, { ...this.#browserOptions, method, headers, redirect, signal });
    contents.set(copy, contents.get(this)?.clone());
    return copy;
  }
}

export function readUrl(input: unknown): string {
  const text = toText(input);
  const url = URL.parse(text);
  if (!url)
    throw new TypeError(`${JSON.stringify(text)} is not a complete URL, such as https://tickets.example.com/api.`);
  if (url.username || url.password) throw new TypeError("The URL should hold no user or password.");
  return url.href;
}

function readMethod(method: unknown): string {
  const text = toText(method);
  if (!isToken(text) || /^(?:CONNECT|TRACE|TRACK)$/i.test(text)) {
    throw new TypeError(`${JSON.stringify(text)} cannot be the method of a request.`);
  }
  return /^(?:DELETE|GET|HEAD|OPTIONS|POST|PUT)$/i.test(text) ? text.toUpperCase() : text;
}
