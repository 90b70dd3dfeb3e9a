import { text } from "../value.ts";
import { badArgument, incorrectCall, option, type Argument, type Builtins, type Clock } from "./builtin.ts";
import { baseDayOf, readDate, writeDate } from "./date-formats.ts";
import { readClock } from "./time.ts";

/** 25 December 2001, which an error shows in the format that was asked for. */
const exampleBaseDay = 730_843;

function today(clock: Clock): number {
  const now = new Date(readClock(clock));
  return baseDayOf(now.getFullYear(), now.getMonth() + 1, now.getDate());
}

function separatorFor(format: string, place: number, value: Argument): string | undefined {
  if (value === undefined) return undefined;
  if (!"ENOSU".includes(format)) throw incorrectCall("DATE", `format ${format} takes no separator (argument ${place})`);
  const separator = text(value);
  if (/^[^A-Za-z0-9]?$/.test(separator)) return separator;
  throw badArgument("DATE", place, "empty, or one character that is not a letter or digit", value);
}

export const dateFunctions: Builtins = {
  DATE: {
    min: 0,
    max: 5,
    run({ clock }, toArg: Argument, input: Argument, fromArg: Argument, toMark: Argument, fromMark: Argument) {
      // TSO/E gives the Century and Julian forms only for today.
      const to = option("DATE", 1, toArg ?? "N", input === undefined ? "BCDEJMNOSUW" : "BDEMNOSUW");
      const toSeparator = separatorFor(to, 4, toMark);
      if (input === undefined) {
        if (fromArg !== undefined || fromMark !== undefined) throw incorrectCall("DATE", "needs argument 2");
        return writeDate(today(clock), to, toSeparator);
      }
      const from = option("DATE", 3, fromArg ?? "N", "BCDEJNOSU");
      const fromSeparator = separatorFor(from, 5, fromMark);
      const baseDay = readDate(input, from, () => new Date(readClock(clock)).getFullYear(), fromSeparator);
      if (baseDay !== undefined) return writeDate(baseDay, to, toSeparator);
      const example = writeDate(exampleBaseDay, from, fromSeparator);
      throw badArgument("DATE", 2, `a date in format ${from}, such as "${example}"`, input);
    },
  },
};
