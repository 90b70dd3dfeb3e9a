// Runs one of our own functions in a worker thread, so that slow work does not block the host's.
import { Worker } from "node:worker_threads";
import { DiagnosticError, type Diagnostic } from "./diagnostics.ts";
import type { HllxErrorCode } from "./errors.ts";
import { ownModule } from "./own-files.ts";
import { Semaphore } from "./semaphore.ts";

export interface WorkerTask {
  path: string;
  name: string;
  args: unknown[];
}

export type WorkerOutcome = { value: unknown } | { code: HllxErrorCode; problems: readonly Diagnostic[] };

/**
 * By default, V8 lets short-lived garbage take up to 192 MB. With a limit of 2,048 MB or more, it also lets the rest of
 * the heap grow to four times what is in use; below that, to twice.
 */
const resourceLimits = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 2000 };

/** More would take the processors from the running exits. */
const threads = new Semaphore(2);

/**
 * Calls the export `name` of a module, which is named as for `ownModule`. Arguments and result are copied, so they
 * must be plain data. An HllxError keeps its code and diagnostics. Settles when the thread has ended and freed its memory.
 */
export async function inWorker<Task extends (...args: never[]) => unknown>(
  module: string,
  name: string,
  ...args: Parameters<Task>
): Promise<ReturnType<Task>> {
  const outcome = await threads.run(() => run({ path: ownModule(module), name, args }));
  if ("problems" in outcome) throw new DiagnosticError(outcome.code, outcome.problems);
  return outcome.value as ReturnType<Task>;
}

function run(workerData: WorkerTask): Promise<WorkerOutcome> {
  return new Promise((resolve, reject) => {
    // The program's own flags, such as --input-type, may not suit a worker.
    const worker = new Worker(ownModule("common/worker-main"), {
      workerData,
      execArgv: ["--no-warnings"],
      resourceLimits,
    });
    let outcome: WorkerOutcome | undefined;
    worker.once("message", (message: WorkerOutcome) => (outcome = message));
    worker.once("error", reject);
    worker.once("exit", () => (outcome ? resolve(outcome) : reject(new Error("a worker thread ended with no result"))));
  });
}
