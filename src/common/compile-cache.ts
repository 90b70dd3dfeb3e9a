import { getCompileCacheDir } from "node:module";

/**
 * Node options that let a child process use this process's compile cache. Node would pass it in an
 * environment variable, and our children have none. A child that ends by being killed must call `flushCompileCache`.
 */
export function compileCacheOptions(): string[] {
  const folder = getCompileCacheDir();
  if (folder === undefined) return [];
  const code = `process.getBuiltinModule("module").enableCompileCache(${JSON.stringify(folder)})`;
  return ["--import", `data:text/javascript,${encodeURIComponent(code)}`];
}
