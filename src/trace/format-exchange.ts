// How a service request and its reply are shown. The viewer's page uses this too, so it imports nothing from Node.
// A record may come from anybody, so no value is assumed to have the shape that its service gives it.
import { plural } from "../common/text.ts";
import type { CallEvent } from "./record.ts";

export type RequestEvent = Extract<CallEvent, { kind: "request" }>;
export type ReplyEvent = Extract<CallEvent, { kind: "reply" }>;

type Fields = Record<string, unknown>;

export const timerOperation = "timers.wait";

export const observedNote = "This exit only observes: the host ignored its outcome and its changes.";

export const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value ? (value as Fields) : {});

export function json(value: unknown, indent = 0): string {
  return value === undefined ? "undefined" : JSON.stringify(value, null, indent);
}

export function binarySize(base64: string): string {
  const padding = base64.endsWith("==") ? 2 : Number(base64.endsWith("="));
  return `${plural(Math.floor(((base64.length - padding) * 3) / 4), "byte")} of binary data`;
}

/** A request's argument or a reply's value, with the size of a binary body in place of its bytes. */
export function withoutBytes(value: unknown): unknown {
  const { base64, bodyBase64, ...rest } = fieldsOf(value);
  if (typeof bodyBase64 === "string") return { ...rest, body: `(${binarySize(bodyBase64)})` };
  if (typeof base64 === "string" && "status" in rest) return { ...rest, text: rest.text ?? `(${binarySize(base64)})` };
  return value;
}

/** An HTTP status or a return code, and whether it means trouble. */
export function statusOf({ operation }: RequestEvent, answer?: ReplyEvent): { text: string; tone: string } {
  // A timer that guards against a slow reply is meant never to fire.
  if (operation === timerOperation)
    return { text: answer && !answer.reply.error ? "fired" : "not fired", tone: "timer" };
  if (!answer) return { text: "no reply", tone: "unanswered" };
  const { reply } = answer;
  if (reply.error) return { text: `RC ${reply.error.rc}`, tone: "error" };
  const { value } = reply;
  const { status, returnCode } = fieldsOf(value);
  if (operation === "http.request" && typeof status === "number") {
    return { text: `HTTP ${status}`, tone: status >= 400 ? "error" : "" };
  }
  const code = typeof value === "string" ? /<statusReturnCode>(\d+)</.exec(value)?.[1] : returnCode;
  if (!operation.startsWith("zmf.") || typeof code !== "string") return { text: "ok", tone: "" };
  const rc = Number(code);
  return { text: `RC ${rc}`, tone: rc >= 8 ? "error" : rc > 0 ? "warning" : "" };
}
