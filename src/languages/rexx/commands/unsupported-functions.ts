// IBM's functions that hllx lacks. A call is a request, so that a trace shows it and a test can stub it.
import { RexxError } from "../errors.ts";
import { serviceErrorOf } from "./session.ts";
import type { TsoFunction } from "./tso-functions.ts";

/** What a test's stub answers to a function that hllx does not support. */
export interface FunctionAnswer {
  /** The function's value. Defaults to 0. */
  result?: string | number;
  /** Variables to set, such as `{ "USER.BASE.NAME.1": "ANN" }`. */
  variables?: Readonly<Record<string, string | number>>;
  /** Lines to queue on the data stack. */
  stack?: readonly string[];
  /** `false` gives the warning and error 43, as when nothing is stubbed. */
  supported?: boolean;
}

export function unsupportedFunction(name: string): TsoFunction {
  return async (args, { variables, stack }, { broker }) => {
    let answer: FunctionAnswer;
    try {
      const reply = (await broker.ask("rexx.function", name, ...args.map((arg) => arg ?? ""))) ?? {};
      answer = typeof reply === "object" ? reply : { result: reply as string };
    } catch (error) {
      throw new RexxError(40, `${name} failed: ${serviceErrorOf(error).message}`);
    }
    if (answer.supported === false) {
      broker.warn(`the function ${name} is not supported here, so calling it gives error 43. A test can stub it.`);
      throw new RexxError(43, name);
    }
    for (const [variable, value] of Object.entries(answer.variables ?? {})) {
      variables.set(
        variable.replace(/^[^.]*/, (stem) => stem.toUpperCase()),
        String(value),
      );
    }
    for (const line of answer.stack ?? []) stack.queue(line);
    return String(answer.result ?? 0);
  };
}
