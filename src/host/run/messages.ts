// Validates messages from the enclave. Our runtime writes them, but an exit can change that runtime's prototypes.
import { runtimeFailureCodes } from "../../areas/result.ts";
import type { ClockReadings, Ending } from "../../exit/runtime/wire.ts";
import type { Request } from "./service-broker.ts";

function check(condition: boolean): asserts condition {
  if (!condition) throw new Error("the enclave sent a malformed message");
}

export function readStrings(message: unknown): string[] {
  check(Array.isArray(message) && message.every((item) => typeof item === "string"));
  return message;
}

export function readReadings(message: unknown): ClockReadings {
  check(
    Array.isArray(message) &&
      message.every((pair) => Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite)),
  );
  return message as ClockReadings;
}

export function readRequest(message: unknown): Request {
  check(Array.isArray(message));
  const [id, operation, args, options = {}] = message as unknown[];
  check(typeof options === "object" && options !== null);
  check(Number.isInteger(id) && typeof operation === "string" && Array.isArray(args));
  return { id: id as number, operation, args, options };
}

export function readId(message: unknown): number {
  check(Number.isInteger(message));
  return message as number;
}

export function readEnding(message: unknown): Ending {
  check(typeof message === "object" && message !== null && !Array.isArray(message));
  if (!("failure" in message)) return message;
  const { code: given, message: text, stack } = message.failure as Record<string, unknown>;
  const code = runtimeFailureCodes.find((each) => each === given);
  check(code !== undefined && typeof text === "string" && typeof stack === "string");
  return { failure: { code, message: text.slice(0, 2000), stack: stack.slice(-20_000) } };
}
