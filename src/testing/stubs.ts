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
  isUsed: boolean;
  answer(args: readonly unknown[], context: CallContext): unknown;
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
    const add = (answer: Rule["answer"]): void =>
      void this.#rules.push({ name, patterns, isOnce, isUsed: false, answer });
    return {
      returns: (value) => add(() => value),
      answers: (answer) => add((args) => answer(...args)),
      fails: (message = `The test has made ${name} fail.`, rc) =>
        add(() => Promise.reject(new ServiceError(message, rc))),
      hangs: () =>
        add(async (_, { signal }) => {
          await once(signal, "abort");
          throw new ServiceError("The call has ended.");
        }),
    };
  }

  /** Finds the stub for a request, and marks it as used. */
  take(operation: string, args: readonly unknown[]): Rule | undefined {
    const matches = ({ name, patterns }: Rule): boolean => requestMatches({ operation, args }, name, patterns);
    const rule =
      this.#rules.find((each) => each.isOnce && !each.isUsed && matches(each)) ??
      this.#rules.findLast((each) => !each.isOnce && matches(each));
    if (rule) rule.isUsed = true;
    return rule;
  }
}
