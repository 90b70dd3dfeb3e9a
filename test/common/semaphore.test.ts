import { getEventListeners } from "node:events";
import { expect, test } from "vitest";
import { Semaphore } from "../../src/common/semaphore.ts";

test("no more tasks run than there are permits, and the others start in order", async () => {
  const semaphore = new Semaphore(2);
  const started = [];
  const ends = [0, 1, 2, 3].map(() => Promise.withResolvers());
  const results = ends.map(({ promise }, index) => semaphore.run(() => (started.push(index), promise)));
  expect([started, semaphore.waiting]).toEqual([[0, 1], 2]);

  ends[1].resolve("b");
  await expect.poll(() => started).toEqual([0, 1, 2]);
  expect(semaphore.waiting).toBe(1);
  ends.forEach(({ resolve }, index) => resolve("abcd"[index]));
  expect(await Promise.all(results)).toEqual(["a", "b", "c", "d"]);
});

test("a task that fails gives its permit back", async () => {
  const semaphore = new Semaphore(1);
  const failing = semaphore.run(() => Promise.reject(new Error("failed")));
  const next = semaphore.run(async () => "ran");
  await expect(failing).rejects.toThrow("failed");
  expect(await next).toBe("ran");
});

test("a newcomer cannot take a permit that was released to a waiting task", async () => {
  const semaphore = new Semaphore(1);
  const order = [];
  await semaphore.acquire();
  const first = semaphore.run(async () => order.push("first"));
  semaphore.release();
  await Promise.all([first, semaphore.run(async () => order.push("newcomer"))]);
  expect(order).toEqual(["first", "newcomer"]);
});

test("an aborted wait takes no permit, and a successful one leaves no listener", async () => {
  const semaphore = new Semaphore(1);
  expect(await semaphore.acquire(AbortSignal.abort())).toBe(false);
  expect(await semaphore.acquire()).toBe(true);

  const [aborted, patient] = [new AbortController(), new AbortController()];
  const waits = [semaphore.acquire(aborted.signal), semaphore.acquire(patient.signal)];
  aborted.abort();
  expect(semaphore.waiting).toBe(1);
  semaphore.release();
  expect(await Promise.all(waits)).toEqual([false, true]);
  expect(getEventListeners(patient.signal, "abort")).toEqual([]);
});
