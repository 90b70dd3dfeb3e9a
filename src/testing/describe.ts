// Formats requests and results for a failed assertion.
import { inspect } from "node:util";
import { excerpt, printable } from "../common/text.ts";
import type { FunctionResult, ServiceRequest } from "./function-types.ts";
import type { TestResult } from "./types.ts";

const linesShown = 30;
const lineChars = 300;

const show = (value: unknown): string =>
  typeof value === "string"
    ? JSON.stringify(value)
    : inspect(value, { depth: 4, compact: true, breakLength: Infinity });

export function describeRequest({ operation, args }: { operation: string; args: readonly unknown[] }): string {
  return excerpt(`${operation}(${args.map(show).join(", ")})`, lineChars);
}

function describeExchange(request: ServiceRequest): string {
  const { value, error } = request;
  const reply = error ? `rc ${error.rc}: ${error.message}` : "value" in request ? show(value) : "no reply";
  return `${describeRequest(request)} → ${excerpt(reply, lineChars)}`;
}

/** Without `at`, vitest does not mistake the exit's stack frames for the test's. */
function linesOf(text: string): string[] {
  return text.split(/\r?\n/).map((line) => line.replace(/^\s*at /, "↳ "));
}

/** Shows only the end of a long list, because that is closest to the failure. */
function section(title: string, lines: readonly string[]): string[] {
  if (lines.length === 0) return [];
  const earlier = lines.length > linesShown ? [`… ${lines.length - linesShown} earlier`] : [];
  return [`${title}:`, ...[...earlier, ...lines.slice(-linesShown)].map((line) => `  ${line}`)];
}

export function describeResult(result: Omit<TestResult, "requests"> & Partial<TestResult>): string {
  const { point, outcome, failure, skipReason, output, warnings, requests = [] } = result;
  const verdict = (["shortMsg", "longMsg", "cursorField", "dataLocked"] as const).filter((name) => result[name]);
  const details = [
    ...(skipReason ? [skipReason] : []),
    ...(failure ? `${failure.code}: ${failure.message}\n${failure.stack}`.trimEnd().split("\n") : []),
    ...(result.module ? [`module: ${result.module}`] : []),
    ...verdict.map((name) => `${name}: ${show(result[name])}`),
  ];
  return [
    `${point}: ${outcome}`,
    ...details.flatMap(linesOf).map((line) => `  ${line}`),
    ...section("Warnings", warnings.flatMap(linesOf)),
    ...section("Output", output.flatMap(linesOf)),
    ...section("Requests", requests.map(describeExchange)),
  ]
    .map((line) => printable(line))
    .join("\n");
}

/** Shows in full only the exits that refused or failed. */
export function describeFunction(result: FunctionResult): string {
  const { outcome, message, exits, warnings, requests } = result;
  const exitLines = exits.flatMap((exit) =>
    exit.outcome === "proceed" ? [`${exit.point}: proceed`] : describeResult(exit).split("\n"),
  );
  return [
    `${result.function}: ${outcome}`,
    `  ${message}`,
    ...section("Exits", exitLines),
    ...section("Warnings", warnings.flatMap(linesOf)),
    ...section("Requests", requests.map(describeExchange)),
  ]
    .map((line) => printable(line))
    .join("\n");
}
