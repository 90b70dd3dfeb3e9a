// One line on the terminal that shows how far a large file has been read. Only the hllx command turns it on.
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { printable } from "./text.ts";

const setting = "hllx.progress";
const minSize = 1_000_000;
const maxLabelLength = 50;

/** Also applies to the worker threads that start afterwards. */
export function enableProgress(): void {
  setEnvironmentData(setting, true);
}

/** Runs `work`, which reports how much of `size` characters it has read. The line is erased when it ends. */
export function withProgress<T>(label: string, size: number, work: (report: (done: number) => void) => T): T {
  const wanted = size >= minSize && getEnvironmentData(setting) === true && process.env.TERM !== "dumb";
  if (!wanted || !process.getBuiltinModule("tty").isatty(2)) return work(() => undefined);
  let shown = -1;
  function report(done: number): void {
    const percent = Math.floor((100 * done) / size);
    if (percent > shown) replaceLine(`Reading ${printable(label).slice(-maxLabelLength)}: ${(shown = percent)}%`);
  }
  try {
    report(0);
    return work(report);
  } finally {
    replaceLine("");
  }
}

function replaceLine(text: string): void {
  try {
    // A worker's process.stderr would deliver nothing until its work is done.
    process.getBuiltinModule("fs").writeSync(2, `\r${text}\x1b[K`);
  } catch {
    // A terminal that is busy or closed must not stop the work.
  }
}
