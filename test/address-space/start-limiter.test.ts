import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Turnstile } from "../../src/address-space/start-limiter.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function crowd(count) {
  const turnstile = new Turnstile(2);
  const started = [];
  for (let id = 1; id <= count; id++) turnstile.enter(id, () => started.push(id));
  return { turnstile, started };
}

test("calls beyond the places start in order of arrival, as others leave", () => {
  const { turnstile, started } = crowd(4);
  expect(started).toEqual([1, 2]);
  turnstile.leave(2);
  turnstile.leave(2);
  expect(started).toEqual([1, 2, 3]);
});

test("a call behind 60 that never leave starts within 16 ms", () => {
  const { started } = crowd(61);
  vi.advanceTimersByTime(16);
  expect(started).toHaveLength(61);
  expect(vi.getTimerCount()).toBe(0);
});

test("opening starts all that wait", () => {
  const { turnstile, started } = crowd(5);
  turnstile.open();
  expect(started).toEqual([1, 2, 3, 4, 5]);
});
