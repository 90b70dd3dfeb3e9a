// The verdict as a REXX or COBOL exit leaves it: in the text fields at the head of its area. Also runs in an enclave.
import { excerpt } from "../common/text.ts";

type TextOf = (name: "shortMsg" | "longMsg" | "cursorField") => string;
type Flag = (name: "proceed" | "dataLocked", byDefault: boolean) => boolean;

export function verdictIn(textOf: TextOf, flag: Flag): Record<string, string | boolean> {
  return {
    proceed: flag("proceed", true),
    shortMsg: textOf("shortMsg"),
    longMsg: textOf("longMsg"),
    cursorField: textOf("cursorField").trim(),
    dataLocked: flag("dataLocked", false),
  };
}

/** A sentence that quotes the exit's message, after a blank. Empty if it left none. */
export function quoteMessage(textOf: TextOf): string {
  const message = textOf("longMsg") || textOf("shortMsg");
  return message && ` Its message was "${excerpt(message, 512)}".`;
}
