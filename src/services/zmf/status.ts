import type { Reply, Row } from "./tables/service.ts";

export const nothingFound = "CMN6504I - No information found for this request.";

/** Ids for the cases in which the real product's message is not published. */
export const messageIds = {
  unknownService: "HLX0001E",
  missing: "HLX0002E",
  tooLong: "HLX0003E",
  badValue: "HLX0004E",
  badShape: "HLX0005E",
} as const;

/** Thrown by a handler to end its service with an error reply. The message starts with its id: `CMN3025A - …`. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly returnCode: string;

  constructor(message: string, returnCode = "08") {
    super(message);
    this.returnCode = returnCode;
  }
}

/** A reply whose reason code repeats the digits of its message's id. */
export function reply(returnCode: string, message: string, results: Row[] = []): Reply {
  return { results, returnCode, reasonCode: /^[A-Z]+(\d+)/.exec(message)?.[1] ?? "0000", message };
}
