// Parses a test's clock, seed and time zone.
import { hash } from "node:crypto";
import { HllxError } from "../common/errors.ts";
import { timeZoneNamed, timeZoneProblem } from "../common/time-zone.ts";
import type { ClockReadings } from "../exit/runtime/wire.ts";
import type { TestHostOptions, Time } from "./types.ts";

/** A date alone means UTC. A time needs a zone, or it would depend on the machine. */
const isoTime = /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?$/;

/** Where the clock stands from version 2 of hllx.yaml on, unless a test sets it. A Wednesday. */
export const defaultTime = "2027-01-13T12:00Z";

/** `Date` would take 30 February as a day in March. */
function isRealDay(time: string): boolean {
  const day = time.slice(0, 10);
  return new Date(day).getUTCDate() === Number(day.slice(8));
}

function readTime(time: Time): number {
  const timeMs = typeof time === "string" && !(isoTime.test(time) && isRealDay(time)) ? NaN : new Date(time).getTime();
  if (!Number.isNaN(timeMs)) return timeMs;
  throw new HllxError("BAD_INPUT", `${String(time)} is not a time with its zone, such as 2027-01-15T08:30Z.`);
}

export function readClock(now: TestHostOptions["now"]): ClockReadings | undefined {
  if (now === undefined) return undefined;
  if (typeof now !== "object" || !("length" in now)) return [[readTime(now), 1]];
  return now.map(([time, reads]) => [readTime(time), reads]);
}

export function readSeed(seed: TestHostOptions["seed"]): string | undefined {
  if (seed === undefined) return undefined;
  return /^[\da-f]{32}(?:[\da-f]{64})?$/.test(String(seed)) ? String(seed) : hash("sha256", String(seed)).slice(0, 32);
}

export function readTimeZone(timeZone: string): string {
  const known = timeZoneNamed(timeZone);
  if (!known) throw new HllxError("BAD_INPUT", `${timeZone} is not a time zone, such as Europe/Berlin or UTC.`);
  const problem = timeZoneProblem(known);
  if (problem) process.emitWarning(`timeZone: ${problem}`);
  return known;
}
