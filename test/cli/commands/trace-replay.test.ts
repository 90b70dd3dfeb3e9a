import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { snapshot, trace } from "../../tools/replay/support.ts";
import { hllxHere } from "../../support/in-process.ts";
import { exit, folder, writeFiles } from "../../support/project.ts";
import { watching } from "../../support/watching.ts";

test("a trace from elsewhere is replayed as JSON and on each save, and leaves no file behind", async () => {
  const files = {
    "hllx.yaml": "exits: { PCRE0101: exit.ts }",
    "exit.ts": `import { title } from "./lib/title.ts";\n${exit("data.packageTitle = title;")}`,
    "lib/title.ts": 'export const title = "old";',
  };
  const [site, dir] = [folder(files), folder({ ...files, "other.ts": exit('throw new Error("\\x1b[2J");') })];
  await trace(site, ["PCRE0101"]);
  const args = ["trace", "replay", join(site, "trace/TRC00001.jsonl")];
  const before = snapshot(dir);
  const { status, stdout } = await hllxHere([...args, "--json", "--module", "other.ts"], { cwd: dir });
  expect(JSON.parse(stdout)).toMatchObject([
    { reference: "TRC00001:1", same: false, module: "other.ts", result: { outcome: "failed" } },
  ]);
  expect(status).toBe(4);
  expect(snapshot(dir)).toEqual(before);

  const says = watching(args, dir);
  await says("TRC00001:1 PCRE0101 same: proceed");
  writeFiles(dir, { "lib/title.ts": "export const title = ;" });
  await says("lib/title.ts:1:");
  writeFiles(dir, { "lib/saving": 'export const title = "new";' });
  renameSync(join(dir, "lib/saving"), join(dir, "lib/title.ts"));
  await says('packageTitle: "old" -> "new"');
});
