// Turns the variables that an exec has left into a verdict, by the mainframe's rules.
import type { AreaData } from "../../../areas/layout.ts";
import type { FailureCode } from "../../../areas/result.ts";
import { excerpt, trimBlanks } from "../../../common/text.ts";
import type { Ending } from "../../../exit/runtime/wire.ts";
import { quoteMessage, verdictIn } from "../../verdict-fields.ts";
import { describeError, type Place } from "../errors.ts";
import type { Outcome } from "../runtime/types.ts";
import { stackAt } from "./frames.ts";
import type { AreaNames } from "./stems.ts";
import { variablesOut } from "./variables-out.ts";

interface EndingParts {
  names: AreaNames;
  input: AreaData;
  warn: (message: string, place: Place) => void;
}

const zero = /^ *(?:[-+]? *(?:0+\.?0*|\.0+)(?:E[-+]?\d+)?)? *$/i;

function failure(code: FailureCode, message: string, place: Place): Ending {
  return { failure: { code, message, stack: stackAt(place) } };
}

export function endingOf(outcome: Outcome, { names, input, warn }: EndingParts): Ending {
  const { error, result = "", variables } = outcome;
  if (error) {
    const advice = error.number === 43 ? ". External routines are looked for in the folders of rexx.library." : "";
    return failure("REXX_ERROR", describeError(error.number, error.detail) + advice, error);
  }

  const textOf = (name: string): string => trimBlanks(variables.get(name.toUpperCase()) ?? "");
  const placeOf = (variable: string): Place => ({
    file: outcome.file,
    line: variables.lineOf(variable.toUpperCase()) || outcome.line,
  });

  function flag(name: string, byDefault: boolean): boolean {
    const word = textOf(name).trim().toUpperCase();
    if (word === "YES" || word === "NO") return word === "YES";
    const message = `${name} should be YES or NO, not "${excerpt(word)}". It is taken as ${byDefault ? "YES" : "NO"}.`;
    if (word !== "") warn(message, placeOf(name));
    return byDefault;
  }

  if (!zero.test(result)) {
    const advice = "To refuse, set proceed to NO and end with 0.";
    return failure(
      "NONZERO_EXIT",
      `the exec ended with ${excerpt(result.trim())}.${quoteMessage(textOf)} ${advice}`,
      outcome,
    );
  }

  const verdict = verdictIn(textOf, flag);
  const changes = variablesOut(names, input, variables);
  if (!flag("dataChanged", false)) {
    for (const variable of changes.changed) {
      warn(`${variable} was changed, but dataChanged is not YES, so the change is ignored.`, placeOf(variable));
    }
    return { verdict };
  }
  if (changes.error) return failure("BAD_DATA", changes.error.message, placeOf(changes.error.variable));
  for (const { variable, message } of changes.warnings) warn(message, placeOf(variable));
  return { verdict, data: changes.changed.length > 0 ? changes.data : undefined };
}
