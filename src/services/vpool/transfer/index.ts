// Moves a whole pool to or from a file, where `-` is standard output or input.
import { labelOf } from "../../../common/read-file.ts";
import { changePool, type Requester, type PoolConfig, readPool } from "../direct-access.ts";
import { everything } from "../store.ts";
import { exportEntries, type ExportOptions } from "./export.ts";
import { readChunks, writeWhole } from "./files.ts";
import { type Imported, importEntries, type ImportOptions } from "./import.ts";

/** Gives the number of variables written. */
export function exportPool(
  config: PoolConfig,
  requester: Requester,
  path: string,
  { replace = false, ...options }: ExportOptions & { replace?: boolean },
): Promise<number> {
  return readPool(config, requester, (pool) =>
    writeWhole(path, replace, (write) => exportEntries(pool.scan(everything), write, options)),
  );
}

export function importPool(
  config: PoolConfig,
  requester: Requester & { dryRun?: boolean },
  path: string,
  options: Omit<ImportOptions, "label">,
): Promise<Imported> {
  return changePool(config, requester, (pool) =>
    importEntries(readChunks(path), pool, { ...options, label: labelOf(path) }),
  );
}
