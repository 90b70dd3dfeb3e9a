import { expect } from "vitest";
import type { CallResult, FailureCode, Outcome } from "../areas/result.ts";
import { isMapping } from "../common/schema.ts";
import { describeFunction, describeRequest, describeResult } from "./describe.ts";
import type { FunctionResult } from "./function-types.ts";
import { matches, mismatches, requestMatches } from "./match.ts";
import { checkOperationName } from "./stubs.ts";
import type { OperationName, PatternFor, ServiceName } from "./stub-types.ts";
import type { TestResult } from "./types.ts";

type Expected<Value> = Value extends string
  ? string | RegExp
  : Value extends readonly (infer Item)[]
    ? readonly (Expected<Item> | (Item extends { text: string } ? string | RegExp : never))[]
    : Value extends object
      ? { [Key in keyof Value]?: Expected<Value[Key]> }
      : Value;

type DataOf<Result> = Awaited<Result> extends { data: infer Data } ? Data : CallResult["data"];

/** Parts of a result. Only the given parts are compared; a RegExp matches text, and a chain of lines may be strings. */
export type ExpectedResult<Result = CallResult> = Expected<
  Pick<CallResult, "shortMsg" | "longMsg" | "cursorField" | "dataLocked" | "dataChanged" | "output" | "warnings"> & {
    data: DataOf<Result>;
  }
>;

/** What `expect(result)` gains. `Result` is the type of the result. */
export interface ExitMatchers<Returned, Result> {
  /** The exit ran, and let the function go on. */
  toProceed(expected?: ExpectedResult<Result>): Returned;
  /** A function or a life was done, and no exit refused or failed, not even one that runs after the work. */
  toComplete(): Returned;
  /** The exit refused the function. For a function or a life, this and `toFail` test the exit that stopped it. */
  toRefuse(expected?: ExpectedResult<Result>): Returned;
  /** The call failed: with this code, and with a message that holds this text, where they are given. */
  toFail(code?: FailureCode, message?: string | RegExp): Returned;
  /** The exit made a request of this operation or service, whose arguments begin as given. */
  toHaveRequested<Name extends OperationName | ServiceName>(name: Name, ...args: PatternFor<Name>): Returned;
}

declare module "vitest" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- this merges with vitest's own
  interface Matchers<R extends void | Promise<void> = void | Promise<void>, T = unknown> extends ExitMatchers<R, T> {}
}

interface MatcherResult {
  pass: boolean;
  message: () => string;
  actual?: unknown;
  expected?: unknown;
}

type AnyResult = TestResult | FunctionResult;

function readResult(received: unknown): AnyResult {
  if (received instanceof Promise) throw new TypeError("expect was given a promise. Put await before host.call.");
  if (isMapping(received) && "outcome" in received) return received as unknown as AnyResult;
  throw new TypeError("This matcher needs the result of host.call.");
}

function matcherResult(result: AnyResult, pass: boolean, claim: string): MatcherResult {
  const [subject, describe] =
    "function" in result
      ? [claim === "complete" ? "the function" : "an exit", () => describeFunction(result)]
      : ["the exit", () => describeResult(result)];
  return { pass, message: () => `Expected ${subject} ${pass ? "not " : ""}to ${claim}.\n\n${describe()}\n` };
}

/** Turns the strings that stand for lines into the blocks that a result has. */
function withBlocks(expected: Record<string, unknown>): Record<string, unknown> {
  if (!isMapping(expected.data) || "asymmetricMatch" in expected.data) return expected;
  const toBlock = (item: unknown): unknown =>
    typeof item === "string" || item instanceof RegExp ? { text: item } : item;
  const entries = Object.entries(expected.data);
  return { ...expected, data: Object.fromEntries(entries.map(([k, v]) => [k, Array.isArray(v) ? v.map(toBlock) : v])) };
}

function matchOutcome(received: unknown, outcome: Outcome, verb: string, stated?: object): MatcherResult {
  const result = readResult(received);
  if ("function" in result && outcome === "proceed") {
    throw new TypeError("toProceed is for one exit, such as result.exits[0]. For a function, use toComplete.");
  }
  const exit = "function" in result ? result.exits.findLast((each) => each.outcome === outcome) : result;
  const pass = exit !== undefined && result.outcome === outcome;
  if (!pass || !stated) return matcherResult(result, pass, verb);
  const expected = withBlocks({ ...stated });
  return {
    ...matcherResult(result, matches(exit, expected), `${verb} as stated`),
    actual: mismatches(exit, expected),
    expected,
  };
}

expect.extend({
  toProceed: (received, expected) => matchOutcome(received, "proceed", "proceed", expected),
  toComplete(received) {
    const result = readResult(received);
    if (!("function" in result)) throw new TypeError("toComplete needs the result of host.run or host.runLife.");
    const pass = result.outcome === "done" && result.exits.every(({ outcome }) => outcome === "proceed");
    return matcherResult(result, pass, "complete");
  },
  toRefuse: (received, expected) => matchOutcome(received, "refused", "refuse", expected),
  toFail(received, code, text) {
    const message: unknown = typeof text === "string" ? expect.stringContaining(text) : text;
    const failure = { ...(code && { code }), ...(text !== undefined && { message }) };
    return matchOutcome(received, "failed", "fail", Object.keys(failure).length > 0 ? { failure } : undefined);
  },
  toHaveRequested(received, operation, ...args) {
    checkOperationName(operation);
    const result = readResult(received);
    if (!Array.isArray(result.requests)) throw new TypeError("toHaveRequested needs a result from testHost.");
    const pass = result.requests.some((request) => requestMatches(request, operation, args));
    return matcherResult(result, pass, `request ${args.length > 0 ? describeRequest({ operation, args }) : operation}`);
  },
});
