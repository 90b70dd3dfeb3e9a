import type { ClockReadings, Start } from "./wire.ts";

export interface Clock {
  /** `earlier` are readings for a live clock to give first, without recording them again. */
  begin(source: Start["clock"], earlier?: ClockReadings): void;
  /** Moves the time on by a wait that did not really take place. The readings do not include it. */
  skip(ms: number): void;
  /** The time since this call first asked, plus what was skipped before that. It never goes back. */
  elapsedMs(): number;
  /** The time from which `elapsedMs` counts. */
  originMs(): number;
  /** The readings recorded since the last take, if any. */
  take(): ClockReadings | undefined;
}

type Formatter = (this: Intl.DateTimeFormat, date?: unknown) => unknown;

type ZonedTime = Record<"toPlainDateTime" | "toPlainDate" | "toPlainTime", () => unknown>;

/** The part of Temporal that is used here. Node has it from version 26. */
interface TemporalApi {
  Now: object;
  Instant: { fromEpochMilliseconds: (ms: number) => { toZonedDateTimeISO(zone: unknown): ZonedTime } };
}

/** Each function of `Temporal.Now` reads the system clock for itself. */
function routeTemporal({ Now, Instant }: TemporalApi, now: () => number): void {
  const { DateTimeFormat } = Intl;
  const { fromEpochMilliseconds } = Instant;
  const zoned = (zone: unknown = new DateTimeFormat().resolvedOptions().timeZone): ZonedTime =>
    fromEpochMilliseconds(now()).toZonedDateTimeISO(zone);
  Object.assign(Now, {
    instant: () => fromEpochMilliseconds(now()),
    zonedDateTimeISO: zoned,
    plainDateTimeISO: (zone?: unknown) => zoned(zone).toPlainDateTime(),
    plainDateISO: (zone?: unknown) => zoned(zone).toPlainDate(),
    plainTimeISO: (zone?: unknown) => zoned(zone).toPlainTime(),
  });
}

/** Routes every way of reading the time through one function, which can record it or play it back. */
export function installClock(onRead: () => void): Clock {
  // An exit that replaced these, or `call`, would be handed the real functions.
  const { apply, construct } = Reflect;
  const RealDate = Date;
  const realNow = Date.now;
  let source: Start["clock"] = "live";
  let recorded: ClockReadings = [];
  let earlier: ClockReadings = [];
  let position = 0;
  let skippedMs = 0;
  let originMs: number | undefined;
  let elapsedMs = 0;

  const now = (): number => read() + skippedMs;

  function read(): number {
    onRead();
    if (typeof source !== "string") {
      const reading = source[position];
      if (!reading) return realNow();
      if (--reading[1] <= 0 && position < source.length - 1) position++;
      return reading[0];
    }
    const again = earlier[position];
    if (again) {
      if (--again[1] <= 0) position++;
      return again[0];
    }
    const timeMs = realNow();
    const last = recorded[recorded.length - 1];
    if (last?.[0] === timeMs) last[1]++;
    else recorded[recorded.length] = [timeMs, 1];
    return timeMs;
  }

  RealDate.now = now;
  const handler: ProxyHandler<DateConstructor> = {
    apply: () => new RealDate(now()).toString(),
    construct: (target, args, newTarget) => construct(target, args.length > 0 ? args : [now()], newTarget) as Date,
  };
  Object.setPrototypeOf(handler, null);
  globalThis.Date = RealDate.prototype.constructor = new Proxy(RealDate, handler);

  // Given no date, these two read the system clock for themselves.
  const formats = Intl.DateTimeFormat.prototype as unknown as Record<"format" | "formatToParts", Formatter>;
  const { formatToParts } = formats;
  const { get: boundFormat } = Object.getOwnPropertyDescriptor(formats, "format") as { get: () => Formatter };
  formats.formatToParts = function (date = now()) {
    return apply(formatToParts, this, [date]);
  };
  Object.defineProperty(formats, "format", {
    get(this: Intl.DateTimeFormat) {
      return (date: unknown = now()): unknown => apply(apply(boundFormat, this, []), this, [date]);
    },
  });

  const { Temporal } = globalThis as { Temporal?: TemporalApi };
  if (Temporal) routeTemporal(Temporal, now);

  return {
    begin(from, earlierReadings = []) {
      source = from;
      earlier = earlierReadings;
      recorded = [];
      position = skippedMs = elapsedMs = 0;
      originMs = undefined;
    },
    skip: (ms) => void (skippedMs += ms),
    elapsedMs() {
      const timeMs = read();
      return (elapsedMs = Math.max(elapsedMs, timeMs + skippedMs - (originMs ??= timeMs)));
    },
    originMs: () => (originMs ??= read()),
    take() {
      if (recorded.length === 0) return undefined;
      const taken = recorded;
      recorded = [];
      return taken;
    },
  };
}
