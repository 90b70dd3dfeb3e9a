// The worker thread's side of `inWorker`.
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { diagnosticsOf } from "./diagnostics.ts";
import { HllxError } from "./errors.ts";
import type { WorkerOutcome, WorkerTask } from "./in-worker.ts";

// The YAML parser reads a variable for each token, which is much quicker from a plain object.
process.env = { ...process.env };

const { path, name, args } = workerData as WorkerTask;
const module = (await import(pathToFileURL(path).href)) as Record<string, (...args: unknown[]) => unknown>;
let outcome: WorkerOutcome;
try {
  const task = module[name];
  if (!task) throw new Error(`${path} does not export ${name}`);
  outcome = { value: task(...args) };
} catch (error) {
  if (!(error instanceof HllxError)) throw error;
  outcome = { code: error.code, problems: diagnosticsOf(error) };
}
parentPort?.postMessage(outcome);
