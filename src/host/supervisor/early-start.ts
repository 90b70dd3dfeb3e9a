// An address space takes as long to start as the command does to load, so a command can start one before anything else.
import { availableParallelism } from "node:os";
import { Child, type ChildOptions } from "./child.ts";

export const defaultWorkers = Math.min(4, Math.ceil(availableParallelism() / 2));

let early: { child: Child; options: ChildOptions } | undefined;

/** Starts a process with the default settings, before the real ones are known. */
export function startEarly(): void {
  const options = { workers: defaultWorkers, timeZone: "UTC" };
  early ??= { child: new Child(options), options };
}

/** Starts early for `work`. If the process is not taken, it is ended. */
export async function withEarlyStart(work: () => Promise<void>): Promise<void> {
  startEarly();
  try {
    await work();
  } finally {
    dropEarly();
  }
}

export function dropEarly(): void {
  early?.child.kill();
  early = undefined;
}

/** The early process if it fits and still runs, and otherwise a new one. */
export function takeChild(wanted: ChildOptions): Child {
  if (!early) return new Child(wanted);
  const { child, options } = early;
  early = undefined;
  if (options.workers === wanted.workers && options.timeZone === wanted.timeZone && child.isRunning) return child;
  child.kill();
  return new Child(wanted);
}
