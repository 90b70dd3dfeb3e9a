import { binarySize, fieldsOf, json, type ReplyEvent, type RequestEvent } from "../../format-exchange.ts";
import { duration, el } from "./dom.ts";

const jsonTokens = /"(?:[^"\\]|\\.)*"|[{[]\s*[}\]]|[^\s"{}[\],:]+|\S/g;
const maxIndent = 40;

/** Indents JSON text, or gives other text as it is. Parsing would round long numbers and drop repeated names. */
function indentJson(text: string): string {
  try {
    JSON.parse(text);
    let depth = 0;
    const newLine = (step: number): string => `\n${"  ".repeat(Math.min(maxIndent, (depth += step)))}`;
    const spaced = (token: string): string => {
      if (token === "{" || token === "[") return token + newLine(1);
      if (token === "}" || token === "]") return newLine(-1) + token;
      return token === "," ? token + newLine(0) : token === ":" ? ": " : token;
    };
    return (text.match(jsonTokens) ?? []).map(spaced).join("");
  } catch {
    return text;
  }
}

function bodyOf(text: unknown, base64: unknown): string {
  if (typeof text === "string") return indentJson(text);
  return typeof base64 === "string" ? binarySize(base64) : "";
}

const plain = (value: unknown): string => (typeof value === "string" ? value : json(value));

/** A first line, then a line for each header or option. */
function head(first: string, ...groups: unknown[]): string {
  const entries = groups.flatMap((group) => Object.entries(fieldsOf(group)));
  return [first, ...entries.map(([name, value]) => `${name}: ${plain(value)}`)].join("\n");
}

function requestParts({ operation, args }: RequestEvent): string[] {
  if (operation !== "http.request") return [json(args, 2)];
  const { headers, json: value, body, bodyBase64, ...options } = fieldsOf(args[2]);
  const first = `${plain(args[0])} ${plain(args[1])}`;
  return [head(first, options, headers), value === undefined ? bodyOf(body, bodyBase64) : json(value, 2)];
}

function replyParts({ operation, args }: RequestEvent, { reply }: ReplyEvent): string[] {
  if (reply.error) return [`RC ${reply.error.rc}: ${reply.error.message}`];
  const { value } = reply;
  if (operation !== "http.request") return [value === undefined ? "No value" : json(value, 2)];
  const { status, url, headers, text, base64 } = fieldsOf(value);
  return [
    head(`Status ${plain(status)}${url === args[1] ? "" : ` from ${plain(url)}`}`, headers),
    bodyOf(text, base64),
  ];
}

/** A request beside its reply. */
export function drawExchange(request: RequestEvent, answer: ReplyEvent | undefined): HTMLElement {
  const side = (title: string, parts: string[]): HTMLElement =>
    el(
      "div",
      el("h4", title),
      parts.map((text) => text && el("pre", text)),
    );
  return el(
    "div.exchange",
    side(`Request at ${duration(request.atMs)}`, requestParts(request)),
    answer
      ? side(`Reply at ${duration(answer.atMs)}`, replyParts(request, answer))
      : side("No reply", ["The call ended first, or the exit cancelled this."]),
  );
}
