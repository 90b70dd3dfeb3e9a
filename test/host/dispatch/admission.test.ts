import { expect, test } from "vitest";
import { Admission } from "../../../src/host/dispatch/admission.ts";

test("one exit holds at most a quarter of the places, so another gets in at once", () => {
  const admission = new Admission({ maxRunning: 8, maxWaiting: 10 });
  expect(["A", "A", "A", "B"].map((exit) => admission.enter(exit))).toEqual([true, true, expect.any(Promise), true]);
});

test("a full queue refuses a call, and has room again when one has been admitted", async () => {
  const admission = new Admission({ maxRunning: 1, maxWaiting: 1 });
  const [, waiting, refused] = ["A", "A", "B"].map((exit) => admission.enter(exit));
  expect(refused).toBe(false);
  admission.leave("A");
  expect(await waiting).toBe(true);
  expect(admission.enter("B")).toBeInstanceOf(Promise);
});

test("waiting exits take turns, and each exit's calls keep their order", async () => {
  const admission = new Admission({ maxRunning: 1, maxWaiting: 10 });
  const order = [];
  const calls = ["X1", "A1", "A2", "A3", "B1", "B2"].map(async (name) => {
    await admission.enter(name[0]);
    order.push(name);
    admission.leave(name[0]);
  });
  await Promise.all(calls);
  expect(order).toEqual(["X1", "A1", "B1", "A2", "B2", "A3"]);
});

test("in a full queue, the exit with the most waiting loses its newest call to one with few", async () => {
  const admission = new Admission({ maxRunning: 1, maxWaiting: 3 });
  const [, , , newest, other] = ["A", "A", "A", "A", "B"].map((exit) => admission.enter(exit));
  expect(await newest).toBe(false);
  expect(admission.enter("A")).toBe(false);
  admission.leave("A");
  admission.leave("A");
  expect(await other).toBe(true);
});
