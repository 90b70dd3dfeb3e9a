// Response, by the Fetch standard.
import { bytesOf, type HttpReply } from "../http.ts";
import { shown, toText } from "./body-bytes.ts";
import { Body, Content, contents } from "./body.ts";
import { Headers, isReadOnly, makeReadOnly } from "./headers.ts";
import { readUrl } from "./request.ts";

interface ResponseOptions {
  status?: unknown;
  statusText?: unknown;
  headers?: unknown;
}

interface Head {
  type: "default" | "basic" | "error";
  status: number;
  statusText: string;
  url: string;
  redirected: boolean;
}

const statusesWithoutBody = [101, 204, 205, 304];

/** The response that `fetch` gives for the host's reply. */
export let responseOf: (reply: HttpReply, method: string) => Response;

export class Response extends Body {
  #head: Head;
  readonly #headers: Headers;

  static {
    responseOf = (reply, method) => {
      const { status, statusText = "", url, redirected = false, setCookie, text = "", base64 } = reply;
      const response = new Response();
      const { headers } = response;
      response.#head = { type: "basic", status, statusText, url: url.replace(/#.*/, ""), redirected };
      for (const [name, value] of Object.entries(reply.headers)) {
        // A name in which the host has replaced a secret is no longer a valid one.
        if (name.includes("[")) continue;
        for (const one of (name === "set-cookie" ? setCookie : undefined) ?? [value]) headers.append(name, one);
      }
      makeReadOnly(headers);
      if (method !== "HEAD" && !statusesWithoutBody.includes(status)) {
        contents.set(response, new Content(base64 === undefined ? text : bytesOf(reply)));
      }
      return response;
    };
  }

  constructor(body: unknown = null, options?: ResponseOptions | null) {
    super();
    const status = Math.trunc(Number(options?.status ?? 200));
    if (!(status >= 200 && status <= 599)) throw new RangeError("status should be from 200 to 599.");
    const statusText = toText(options?.statusText ?? "");
    if (/[^\t -~\x80-\xff]/.test(statusText)) throw new TypeError("statusText should be one line of Latin-1 text.");
    this.#head = { type: "default", status, statusText, url: "", redirected: false };
    this.#headers = new Headers(options?.headers);
    if (body === null) return;
    if (statusesWithoutBody.includes(status))
      throw new TypeError(`A response with status ${status} cannot have a body.`);
    contents.set(this, Content.from(body, this.#headers));
  }

  static json(value: unknown, options?: ResponseOptions | null): Response {
    const text = JSON.stringify(value) as string | undefined;
    if (text === undefined) throw new TypeError("The value cannot be written as JSON.");
    const headers = new Headers(options?.headers);
    if (!headers.has("content-type")) headers.set("content-type", "application/json");
    return new Response(text, { status: options?.status, statusText: options?.statusText, headers });
  }

  static redirect(url: unknown, status = 302): Response {
    const location = readUrl(url);
    if (![301, 302, 303, 307, 308].includes(status)) throw new RangeError(`${status} is not the status of a redirect.`);
    const response = new Response(null, { status, headers: { location } });
    makeReadOnly(response.#headers);
    return response;
  }

  static error(): Response {
    const response = new Response();
    response.#head = { ...response.#head, type: "error", status: 0 };
    makeReadOnly(response.#headers);
    return response;
  }

  get type(): string {
    return this.#head.type;
  }

  get status(): number {
    return this.#head.status;
  }

  get ok(): boolean {
    return this.#head.status >= 200 && this.#head.status < 300;
  }

  get statusText(): string {
    return this.#head.statusText;
  }

  get url(): string {
    return this.#head.url;
  }

  get redirected(): boolean {
    return this.#head.redirected;
  }

  get headers(): Headers {
    return this.#headers;
  }

  get [shown](): object {
    return { status: this.status, statusText: this.statusText, url: this.url, bodyUsed: this.bodyUsed };
  }

  clone(): Response {
    const copy = new Response(null, { headers: this.#headers });
    copy.#head = this.#head;
    if (isReadOnly(this.#headers)) makeReadOnly(copy.#headers);
    contents.set(copy, contents.get(this)?.clone());
    return copy;
  }
}
