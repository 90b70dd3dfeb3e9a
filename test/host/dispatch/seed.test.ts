import { expect, test } from "vitest";
import { newSeed } from "../../../src/host/dispatch/seed.ts";

test("no part of a seed is used again, even when the pool is refilled", () => {
  const parts = Array.from({ length: 500 }, newSeed).flatMap((seed) => seed.match(/[\da-f]{16}/g));
  expect(new Set(parts).size).toBe(500 * 6);
});
