import { isMapping } from "../common/schema.ts";

function isAsymmetric(value: unknown): value is { asymmetricMatch(actual: unknown): boolean } {
  return typeof (value as { asymmetricMatch?: unknown } | null | undefined)?.asymmetricMatch === "function";
}

/** Whether a value matches a pattern. An object may have more keys; a list must match item by item. */
export function matches(actual: unknown, pattern: unknown): boolean {
  if (isAsymmetric(pattern)) return pattern.asymmetricMatch(actual);
  if (pattern instanceof RegExp) return typeof actual === "string" && actual.search(pattern) >= 0;
  if (Array.isArray(pattern)) {
    return Array.isArray(actual) && actual.length === pattern.length && startsWith(actual, pattern);
  }
  if (!isMapping(pattern)) return actual === pattern;
  return isMapping(actual) && Object.entries(pattern).every(([key, value]) => matches(actual[key], value));
}

function startsWith(actual: readonly unknown[], patterns: readonly unknown[]): boolean {
  return patterns.every((pattern, index) => matches(actual[index], pattern));
}

/** Whether a request is of this operation or service, and begins with such arguments. */
export function requestMatches(
  { operation, args }: { operation: string; args: readonly unknown[] },
  name: string,
  patterns: readonly unknown[],
): boolean {
  return (operation === name || operation.startsWith(`${name}.`)) && startsWith(args, patterns);
}

/** A copy of the pattern with the actual value wherever they differ, so that a diff shows only the mismatches. */
export function mismatches(actual: unknown, pattern: unknown): unknown {
  if (matches(actual, pattern)) return pattern;
  if (Array.isArray(actual) && Array.isArray(pattern)) return actual.map((item, i) => mismatches(item, pattern[i]));
  if (!isMapping(actual) || !isMapping(pattern) || isAsymmetric(pattern)) return actual;
  return Object.fromEntries(Object.entries(pattern).map(([key, value]) => [key, mismatches(actual[key], value)]));
}
