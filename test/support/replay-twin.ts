import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { hllxHere } from "./in-process.ts";
import { writeFiles } from "./project.ts";

/**
 * Expects the calls of TRC00001 to replay the same in `twin`. Then makes `mistake` in a copy that also never refuses,
 * and returns the report of its replay.
 */
export async function replayTwin(cwd: string, twin: string, calls: number, mistake: [string, string]): Promise<string> {
  const replay = (module: string) => hllxHere(["trace", "replay", "TRC00001", "--module", module], { cwd });
  const allSame = `${calls} calls: ${calls} same, 0 different.`;
  expect(await replay(twin)).toMatchObject({ status: 0, stdout: expect.stringContaining(allSame) });

  const source = readFileSync(join(cwd, twin), "utf8");
  writeFiles(cwd, { "wrong.ts": source.replace(...mistake).replace("proceed: false", "proceed: true") });
  const { status, stdout } = await replay("wrong.ts");
  expect(status).toBe(4);
  expect(stdout).toContain('outcome: "refused" -> "proceed"');
  return stdout;
}
