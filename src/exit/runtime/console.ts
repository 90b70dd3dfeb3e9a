import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import { format, framesOf } from "./format.ts";
import type { Send } from "./wire.ts";

/** Replaces `console`, and returns the function that resets its limits, counts and timers for a new call. */
export function installConsole(send: Send): () => void {
  let linesLeft = 0;
  let charsLeft = 0;
  const counts = new Map<string, number>();
  const startTimes = new Map<string, number>();

  // Each line leaves the enclave at once, so it is not lost when the exit is stopped by force.
  function write(...args: unknown[]): void {
    if (linesLeft < 0 || charsLeft < 0) return;
    const text = format(args);
    const lines = text.slice(0, charsLeft).split(/\r?\n/, linesLeft + 1);
    const kept = lines.slice(0, linesLeft);
    linesLeft -= lines.length;
    charsLeft -= text.length;
    send("output", kept);
    if (linesLeft < 0 || charsLeft < 0) {
      const limit = `${grouped(callLimits.outputLines)} lines or ${grouped(callLimits.outputChars)} characters`;
      send("warning", [`The output passed its limit of ${limit}; the rest was dropped.`, ""]);
    }
  }

  // `Date` is recorded, so a replay prints the same times.
  function timeLog(label: unknown = "default", ...args: unknown[]): void {
    const startMs = startTimes.get(String(label));
    if (startMs === undefined) write(`console.time(${JSON.stringify(String(label))}) has not been called.`);
    else write("%s: %dms", String(label), Date.now() - startMs, ...args);
  }

  function count(label: unknown = "default"): void {
    const total = (counts.get(String(label)) ?? 0) + 1;
    counts.set(String(label), total);
    write(`${String(label)}: ${total}`);
  }

  // V8's own console has every method, but they do nothing. Only these are replaced.
  Object.assign((globalThis as unknown as { console: object }).console, {
    log: write,
    info: write,
    warn: write,
    error: write,
    debug: write,
    trace: (...args: unknown[]) => write([`Trace: ${format(args)}`.trimEnd(), ...framesOf(new Error())].join("\n")),
    count,
    countReset: (label: unknown = "default") => void counts.delete(String(label)),
    time: (label: unknown = "default") => void startTimes.set(String(label), Date.now()),
    timeLog,
    timeEnd(label: unknown = "default") {
      timeLog(label);
      startTimes.delete(String(label));
    },
    group: write,
    dir: (value: unknown) => write(value),
    table: (rows: unknown) => (Array.isArray(rows) ? rows.forEach((row) => write(row)) : write(rows)),
    assert: (holds: unknown, ...args: unknown[]) => (holds ? undefined : write("Assertion failed:", ...args)),
  });

  const [clearCounts, clearTimes] = [counts.clear.bind(counts), startTimes.clear.bind(startTimes)];
  return () => {
    clearCounts();
    clearTimes();
    linesLeft = callLimits.outputLines;
    charsLeft = callLimits.outputChars;
  };
}
