import { randomFillSync } from "node:crypto";

const seedBytes = 48;
/** Filled for many calls at once, since asking the system costs far more than the bytes do. */
const pool = Buffer.alloc(128 * seedBytes);
let used = pool.length;

/** A random seed for one call. See `CallRecord.seed`. */
export function newSeed(): string {
  if (used === pool.length) {
    randomFillSync(pool);
    used = 0;
  }
  return pool.toString("hex", used, (used += seedBytes));
}
