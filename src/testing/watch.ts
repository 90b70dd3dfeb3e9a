// vitest reruns a test file when a module in its graph changes. Exits are bundled, not imported, so it must be registered.
import { resolve, sep } from "node:path";
import { DiagnosticError } from "../common/diagnostics.ts";

/** vitest has no public way to do this from a test. One of our tests fails if vitest removes this private API. */
interface Worker {
  config?: { watch?: boolean };
  rpc?: { ensureModuleGraphEntry?: (file: string, importer: string) => Promise<void> };
}

const worker = (): Worker | undefined => (globalThis as { __vitest_worker__?: Worker }).__vitest_worker__;
const withSlashes = (path: string): string => path.replaceAll(sep, "/");
const registered = new Set<string>();

/** In watch mode, makes a change to any of these files rerun the test file. */
export function dependOn(testPath: string | undefined, files: () => readonly string[]): void {
  const { config, rpc } = worker() ?? {};
  if (!config?.watch || !testPath) return;
  for (const file of files()) {
    const edge = `${testPath}\n${file}`;
    if (registered.has(edge)) continue;
    registered.add(edge);
    // A failure only means that a rerun is missed.
    rpc?.ensureModuleGraphEntry?.(withSlashes(file), withSlashes(testPath)).catch(() => undefined);
  }
}

/** The files in which bundling found errors. Fixing one must rerun the test too. */
export function filesWithErrors(error: unknown, dir: string): string[] {
  const diagnostics = error instanceof DiagnosticError ? error.diagnostics : [];
  return diagnostics.flatMap(({ file }) => (file ? [resolve(dir, file)] : []));
}
