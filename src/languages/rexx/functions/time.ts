import type { Value } from "../value.ts";
import { option, type Argument, type Builtins, type Clock } from "./builtin.ts";

/** The clause's one reading of the clock. The enclave records `Date.now` for replay. */
export function readClock(clock: Clock): number {
  return (clock.nowMs ??= Date.now());
}

export function zeroPadded(number: number, length: number): string {
  return String(number).padStart(length, "0");
}

/** The clock counts milliseconds, so the last three of REXX's six digits are zeros. */
function fraction(timeMs: number): string {
  return `.${zeroPadded(timeMs, 3)}000`;
}

function elapsed(clock: Clock, reset: boolean): Value {
  const nowMs = readClock(clock);
  const fromMs = clock.elapsedFromMs;
  if (reset || fromMs === undefined) clock.elapsedFromMs = nowMs;
  if (fromMs === undefined) return 0;
  // The system's clock may have been set back.
  const elapsedMs = Math.max(nowMs - fromMs, 0);
  return String(Math.floor(elapsedMs / 1000)) + fraction(elapsedMs % 1000);
}

function timeOfDay(now: Date, format: string): Value {
  const hours = now.getHours();
  const minutes = now.getMinutes();
  const seconds = now.getSeconds();
  switch (format) {
    case "C":
      return `${hours % 12 || 12}:${zeroPadded(minutes, 2)}${hours < 12 ? "am" : "pm"}`;
    case "H":
      return hours;
    case "M":
      return hours * 60 + minutes;
    case "S":
      return (hours * 60 + minutes) * 60 + seconds;
    default: {
      const normal = `${zeroPadded(hours, 2)}:${zeroPadded(minutes, 2)}:${zeroPadded(seconds, 2)}`;
      return format === "L" ? normal + fraction(now.getMilliseconds()) : normal;
    }
  }
}

export const timeFunctions: Builtins = {
  // Unlike the ANSI standard's, TSO/E's TIME converts nothing.
  TIME: {
    min: 0,
    max: 1,
    run({ clock }, formatArg: Argument) {
      const format = option("TIME", 1, formatArg ?? "N", "CEHLMNRS");
      if (format === "E" || format === "R") return elapsed(clock, format === "R");
      return timeOfDay(new Date(readClock(clock)), format);
    },
  },
};
