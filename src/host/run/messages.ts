// Checks on what the enclave posts. Our own runtime wrote it, but the exit shares that runtime's prototypes.
import type { FailureCode } from "../../areas/result.ts";
import type { ClockReadings, Ending } from "../../exit/runtime/wire.ts";
import type { Gate } from "./service-broker.ts";

const enclaveCodes: readonly unknown[] = [
  "EXIT_THREW",
  "BAD_MODULE",
  "BAD_DATA",
  "BAD_RESULT",
  "REXX_ERROR",
  "NONZERO_EXIT",
  "MEMORY_LIMIT",
  "RESULT_LIMIT",
  "SERVICE_LIMIT",
] satisfies FailureCode[];

function need(holds: boolean): asserts holds {
  if (!holds) throw new Error("the enclave posted something malformed");
}

export function readStrings(post: unknown): string[] {
  need(Array.isArray(post) && post.every((item) => typeof item === "string"));
  return post;
}

export function readReadings(post: unknown): ClockReadings {
  need(
    Array.isArray(post) &&
      post.every((pair) => Array.isArray(pair) && pair.length === 2 && pair.every(Number.isFinite)),
  );
  return post as ClockReadings;
}

export function readRequest(post: unknown): Parameters<Gate["ask"]>[0] {
  need(Array.isArray(post));
  const [id, operation, args] = post as unknown[];
  need(Number.isInteger(id) && typeof operation === "string" && Array.isArray(args));
  return { id: id as number, operation, args };
}

export function readEnding(post: unknown): Ending {
  need(typeof post === "object" && post !== null && !Array.isArray(post));
  if (!("failure" in post)) return post;
  const { code, message, stack } = post.failure as Record<string, unknown>;
  need(enclaveCodes.includes(code) && typeof message === "string" && typeof stack === "string");
  return { failure: { code: code as FailureCode, message: message.slice(0, 2000), stack: stack.slice(-20_000) } };
}
