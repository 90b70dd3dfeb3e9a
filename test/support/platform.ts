import { statSync } from "node:fs";
import { expect, test } from "vitest";

/** For a test that reads /proc, or needs glibc's loader or iconv. */
export const linuxTest = test.runIf(process.platform === "linux");

/** For a test that needs signals, a shell, symbolic links or Unix sockets. */
export const unixTest = test.runIf(process.platform !== "win32");

/** Windows has no such permissions, so there the file must only exist. */
export function expectMode(path, mode) {
  const actual = statSync(path).mode & 0o777;
  if (process.platform !== "win32") expect(actual.toString(8)).toBe(mode.toString(8));
}
