import { reportError } from "./report.ts";

function queueMicrotask(callback: unknown): void {
  if (typeof callback !== "function") throw new TypeError("queueMicrotask needs a function.");
  void Promise.resolve().then(() => void (callback as () => unknown)());
}

export function create(): Record<string, unknown> {
  return { self: globalThis, navigator: { userAgent: "hllx" }, queueMicrotask, reportError };
}
