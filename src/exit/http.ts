import type { Ask } from "./ask.ts";
import { fromBase64, toBase64 } from "./bytes.ts";

/** The methods that an exit may use. */
export type HttpMethod = "GET" | "HEAD" | "POST" | "PUT" | "PATCH" | "DELETE" | "OPTIONS";

/** What a request may have besides its method and URL. */
export interface HttpOptions {
  /** Encoded and added to the URL. Pass users' text here, and not inside the URL. `undefined` is left out. */
  query?: Record<string, string | number | boolean | undefined>;
  /** Secret headers do not belong here: hllx.yaml sets them, and the host adds them. */
  headers?: Record<string, string | undefined>;
  /** A body that is sent as JSON. */
  json?: unknown;
  /** A body that is sent as it is. Text is sent in UTF-8. */
  body?: string | Uint8Array | ArrayBuffer;
  /** `manual` gives a redirect as the response, and `error` rejects. Defaults to `follow`. */
  redirect?: "follow" | "manual" | "error";
  /** The time for the whole request, redirects and body included. Defaults to the origin's setting, or 5,000. */
  timeoutMs?: number;
}

/** A server's complete response. Any configured secret in it is replaced by `[secret]`. */
export interface HttpResponse {
  readonly status: number;
  /** Whether `status` is 200 to 299. */
  readonly ok: boolean;
  /** Where the response came from, after any redirects. */
  readonly url: string;
  /** Names are in lower case. The values of a repeated header are joined by commas. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** The body. */
  readonly text: string;
  /** The body's bytes. */
  bytes(): Uint8Array<ArrayBuffer>;
  /** The body, parsed. Throws a `ServiceError` if it is not JSON. The type `Value` is not checked. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it reads better than a cast
  json<Value = unknown>(): Value;
}

/**
 * Requests to the origins that the exit's `allow.http` grants.
 *
 * A response with any status resolves. A request rejects with a `ServiceError` whose `rc` is 8 if it is not granted, times
 * out or gets too large a response. A malformed request has `rc` 12.
 */
export interface Http {
  /** Sends a GET request. */
  get(url: string, options?: Omit<HttpOptions, "json" | "body">): Promise<HttpResponse>;
  /**
   * Sends a POST request.
   *
   * @example
   * const { ok } = await http.post("https://chat.example.com/hook", { json: { frozen: data.packageName } });
   */
  post(url: string, options?: HttpOptions): Promise<HttpResponse>;
  /** Sends a request with any method. */
  request(method: HttpMethod, url: string, options?: HttpOptions): Promise<HttpResponse>;
  /** Sends a GET request and parses the body. Rejects with RC 8 unless the status is 200 to 299 and the body is JSON. */
  getJson<Value = unknown>(url: string, options?: Omit<HttpOptions, "json" | "body">): Promise<Value>;
}

/** The options as the operation `http.request` takes them, and as traces and stubs show them. */
export interface HttpRequestOptions extends HttpOptions {
  body?: string;
  /** A body that is not UTF-8. */
  bodyBase64?: string;
  /** `body` was given as bytes, so it gets no default Content-Type. */
  untyped?: boolean;
}

/** What the operation `http.request` gives. */
export interface HttpReply extends Pick<HttpResponse, "status" | "url" | "headers"> {
  /** Absent for a binary body. */
  text?: string;
  /** The body, unless it is `text` in UTF-8. */
  base64?: string;
  statusText?: string;
  /** Each Set-Cookie header, if there are several. */
  setCookie?: readonly string[];
  redirected?: boolean;
}

export function createHttp(ask: Ask): Http {
  const request: Http["request"] = async (method, url, options = {}) => {
    const reply = (await ask("http.request", method, url, withEncodedBody(options))) as HttpReply;
    const { status, headers } = reply;
    let { text } = reply;
    const response: HttpResponse = {
      status,
      url: reply.url,
      headers,
      get text() {
        return (text ??= new TextDecoder().decode(bytesOf(reply)));
      },
      ok: status >= 200 && status < 300,
      json: () => parseBody(response) as never,
      bytes: () => bytesOf(reply),
    };
    return response;
  };
  return {
    request,
    get: (url, options) => request("GET", url, options),
    post: (url, options) => request("POST", url, options),
    async getJson(url, options) {
      const response = await request("GET", url, {
        ...options,
        headers: { accept: "application/json", ...options?.headers },
      });
      if (!response.ok) throw unusable(response, "");
      return response.json();
    },
  };
}

/** Bytes that are UTF-8 travel as text, so that a trace or a stub can read them. */
export function withEncodedBody(options: HttpOptions | null): unknown {
  const body = options?.body;
  if (!(body instanceof ArrayBuffer) && !ArrayBuffer.isView(body)) return options;
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const hasType = Object.keys(options?.headers ?? {}).some((name) => name.toLowerCase() === "content-type");
  try {
    return { ...options, body: decoder.decode(body), ...(!hasType && { untyped: true }) };
  } catch {
    return { ...options, body: undefined, bodyBase64: toBase64(body) };
  }
}

export function bytesOf({ text, base64 }: HttpReply): Uint8Array<ArrayBuffer> {
  return base64 === undefined ? new TextEncoder().encode(text) : fromBase64(base64);
}

function parseBody(response: HttpResponse): unknown {
  try {
    return JSON.parse(response.text);
  } catch {
    throw unusable(response, "JSON was expected, but ");
  }
}

function unusable({ url, status, text }: HttpResponse, problem: string): Error {
  const body = text ? `: ${JSON.stringify(text.slice(0, 200))}${text.length > 200 ? "…" : ""}` : " and no body.";
  return Object.assign(new Error(`${problem}${url} answered with status ${status}${body}`), {
    name: "ServiceError",
    rc: 8,
  });
}
