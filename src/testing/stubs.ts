import { once } from "node:events";
import { ServiceError, type CallContext } from "../services/service.ts";
import { HllxError } from "../common/errors.ts";
import { didYouMean } from "../common/suggest.ts";
import { allServices } from "../languages/index.ts";
import { requestMatches } from "./match.ts";
import type { Stub } from "./stub-types.ts";

export interface Rule {
  name: string;
  patterns: readonly unknown[];
  isOnce: boolean;
  /** How many requests it has been given. */
  uses: number;
  answer(args: readonly unknown[], context: CallContext, turn: number): unknown;
}

const knownNames = new Set(
  allServices.flatMap(({ name, operationNames }) => [name, ...operationNames.map((each) => `${name}.${each}`)]),
);

/** A misspelt name would match no request, and a test with `.not` could never fail. */
export function checkOperationName(name: string): void {
  if (knownNames.has(name)) return;
  const advice = allServices.find((service) => name.startsWith(`${service.name}.`))?.adviseOn?.(name);
  const hint = advice ? ` ${advice}` : didYouMean(name, knownNames);
  throw new HllxError("BAD_INPUT", `${name} is not an operation or a service.${hint}`);
}

/** One test's stubs. */
export class Stubs {
  readonly #rules: Rule[] = [];

  add(isOnce: boolean, name: string, patterns: readonly unknown[]): Stub {
    checkOperationName(name);
    const add = (answer: Rule["answer"]): void => void this.#rules.push({ name, patterns, isOnce, uses: 0, answer });
    return {
      returns(...values) {
        if (isOnce && values.length > 1) for (const value of values) add(() => value);
        else add((_args, _context, turn) => values[Math.min(turn, values.length - 1)]);
      },
      answers: (answer) => add((args) => answer(...args)),
      fails: (message = `The test has made ${name} fail.`, rc) =>
        add(() => Promise.reject(new ServiceError(message, rc))),
      hangs: () =>
        add(async (_, { signal, virtualTime }) => {
          // In virtual time, so that the exit's own timeout can fire.
          await (virtualTime?.wait(Infinity, signal) ?? once(signal, "abort"));
          throw new ServiceError("The call has ended.");
        }),
    };
  }

  /** Finds the stub for a request, and counts the use. */
  take(operation: string, args: readonly unknown[]): Rule | undefined {
    const matches = ({ name, patterns }: Rule): boolean => requestMatches({ operation, args }, name, patterns);
    const rule =
      this.#rules.find((each) => each.isOnce && each.uses === 0 && matches(each)) ??
      this.#rules.findLast((each) => !each.isOnce && matches(each));
    if (rule) rule.uses++;
    return rule;
  }
}
