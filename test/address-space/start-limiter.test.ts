import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { StartLimiter } from "../../src/address-space/start-limiter.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function crowd(count) {
  const limiter = new StartLimiter(2);
  const started = [];
  for (let id = 1; id <= count; id++) limiter.enter(id, () => started.push(id));
  return { limiter, started };
}

test("calls beyond the slots start in order of arrival, as others leave", () => {
  const { limiter, started } = crowd(4);
  expect(started).toEqual([1, 2]);
  limiter.leave(2);
  limiter.leave(2);
  expect(started).toEqual([1, 2, 3]);
});

test("a call behind 60 that never leave starts within 16 ms", () => {
  const { started } = crowd(61);
  vi.advanceTimersByTime(16);
  expect(started).toHaveLength(61);
  expect(vi.getTimerCount()).toBe(0);
});

test("opening starts all that wait", () => {
  const { limiter, started } = crowd(5);
  limiter.startAll();
  expect(started).toEqual([1, 2, 3, 4, 5]);
});
