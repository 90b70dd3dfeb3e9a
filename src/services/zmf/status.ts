import type { Reply, Row } from "./tables/service.ts";

export const nothingFoundId = "CMN6504I";

/** Ids for the cases in which the real product's message is not published. */
export const messageIds = {
  unknownService: "HLX0001E",
  missing: "HLX0002E",
  tooLong: "HLX0003E",
  badValue: "HLX0004E",
  badShape: "HLX0005E",
} as const;

/** Thrown by a handler to end its service with an error reply. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly reply: Reply;

  constructor(id: string, text: string) {
    const reply = errorReply(id, text);
    super(reply.message);
    this.reply = reply;
  }
}

/** A reply's reason code is the digits of its message id. */
export function reasonCodeOf(id: string): string {
  return /^[A-Z]+(\d+)/.exec(id)?.[1] ?? "0000";
}

export function errorReply(id: string, text: string, returnCode = "08"): Reply {
  return { results: [], returnCode, reasonCode: reasonCodeOf(id), message: `${id} - ${text}` };
}

export function nothingFound(): Reply {
  return errorReply(nothingFoundId, "No information found for this request.");
}

/** The id of a status message in ZMF's format, `CMN8700I - text`. */
export function messageIdOf(statusMessage: string): string {
  return /^[A-Z]+\d+[A-Z]?/.exec(statusMessage)?.[0] ?? "";
}

/** A reply for a whole status message: one from a service's table, a handler or a trace. */
export function reply(returnCode: string, message: string, results: Row[] = []): Reply {
  return { results, returnCode, reasonCode: reasonCodeOf(messageIdOf(message)), message };
}
