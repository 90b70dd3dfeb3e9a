// Checks what an exit asks for, before anything is sent.
import { isMapping } from "../../common/schema.ts";
import { ServiceError } from "../service.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { isHeaderValue, nameProblem } from "./headers.ts";
import { httpLimits } from "./settings.ts";

export interface HttpRequest {
  method: string;
  url: URL;
  headers: Headers;
  body?: string | Buffer<ArrayBuffer>;
  redirect: (typeof redirectModes)[number];
  timeoutMs?: number;
}

// Not TRACE, whose purpose is to echo headers, nor CONNECT, which leads to other hosts.
const methods = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
const optionNames = ["query", "headers", "json", "body", "timeoutMs", "redirect"];
/** Set by the enclave, for a body of bytes. */
const encodingNames = ["bodyBase64", "untyped"];
const redirectModes = ["follow", "manual", "error"] as const;

export function readRequest([typedMethod, url, typedOptions]: readonly unknown[]): HttpRequest {
  const method = typeof typedMethod === "string" ? typedMethod.toUpperCase() : "";
  if (!methods.includes(method)) refuse(`The method should be one of ${methods.join(", ")}.`);
  const options = readObject(typedOptions, "The options");
  const stray = Object.keys(options).find((name) => !optionNames.includes(name) && !encodingNames.includes(name));
  if (stray !== undefined) {
    const hint = didYouMean(stray, optionNames) || ` The options are ${optionNames.join(", ")}.`;
    refuse(`${excerpt(stray)} is not an option of an HTTP request.${hint}`);
  }
  const headers = readHeaders(options.headers);
  if ("json" in options && !headers.has("content-type")) headers.set("content-type", "application/json");
  const body = readBody(options, method);
  const redirect = redirectModes.find((mode) => mode === (options.redirect ?? "follow"));
  if (!redirect) refuse(`redirect should be one of ${redirectModes.join(", ")}.`);
  return {
    method,
    url: readUrl(url, options.query),
    headers,
    body,
    redirect,
    timeoutMs: readTimeout(options.timeoutMs),
  };
}

/** Why no request can go to this URL, whatever is granted. */
export function urlProblem(url: URL): string | undefined {
  if (url.protocol !== "http:" && url.protocol !== "https:") return "should start with https:// or http://";
  if (url.username || url.password) return "should hold no user or password";
  return url.href.length > httpLimits.urlChars ? `is over ${grouped(httpLimits.urlChars)} characters` : undefined;
}

function readUrl(text: unknown, query: unknown): URL {
  if (typeof text !== "string") refuse("The URL should be text, such as https://tickets.example.com/api.");
  // The parser would drop a tab or a line end silently.
  const url = /\p{Cc}/u.test(text) ? null : URL.parse(text);
  if (!url) refuse(`"${excerpt(text)}" is not a complete URL, such as https://tickets.example.com/api.`);
  const added = new URLSearchParams();
  for (const [name, value] of Object.entries(readObject(query, "query"))) {
    if (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
      added.append(name, String(value));
    else refuse(`query.${excerpt(name)} should be text, a number, true or false.`);
  }
  if (added.size > 0) url.search += `${url.search ? "&" : ""}${added.toString()}`;
  const problem = urlProblem(url);
  return problem ? refuse(`The URL ${problem}.`) : url;
}

function readHeaders(typed: unknown): Headers {
  const headers = new Headers();
  let chars = 0;
  for (const [name, value] of Object.entries(readObject(typed, "headers"))) {
    const problem = nameProblem(name);
    if (problem) refuse(problem);
    if (typeof value !== "string" || !isHeaderValue(value))
      refuse(`The header ${excerpt(name)} should be one line of ASCII text.`);
    chars += name.length + value.length;
    if (chars > httpLimits.headerChars) refuse(`The headers are over ${grouped(httpLimits.headerChars)} characters.`);
    headers.set(name, value);
  }
  return headers;
}

function readBody({ json, body, bodyBase64, untyped }: Record<string, unknown>, method: string): HttpRequest["body"] {
  const given = [json, body, bodyBase64].filter((value) => value !== undefined);
  if (given.length === 0) return undefined;
  if (given.length > 1) refuse("A request takes json or body, not both.");
  const text = json === undefined ? given[0] : JSON.stringify(json);
  if (typeof text !== "string") refuse("body should be text or bytes. To send JSON, write { json: value }.");
  if (method === "GET" || method === "HEAD") refuse(`A ${method} request cannot have a body.`);
  const content = bodyBase64 === undefined && !untyped ? text : Buffer.from(text, untyped ? "utf8" : "base64");
  if (Buffer.byteLength(content) > httpLimits.requestBytes)
    refuse(`The body is over ${grouped(httpLimits.requestBytes)} bytes.`);
  return content;
}

function readTimeout(value: unknown): number | undefined {
  if (value === undefined || (typeof value === "number" && value >= 1 && value <= httpLimits.maxTimeoutMs))
    return value;
  return refuse(`timeoutMs should be a number from 1 to ${grouped(httpLimits.maxTimeoutMs)}.`);
}

function readObject(value: unknown, what: string): Record<string, unknown> {
  if (value === undefined || value === null) return {};
  return isMapping(value) ? value : refuse(`${what} should be an object of names and values.`);
}

function refuse(message: string): never {
  throw new ServiceError(message, 12);
}
