import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, hllx, hostOn } from "../../support/project.ts";
import { lines, manualEntry, manualRecord } from "../../services/vpool/transfer/support.ts";

test("a pool moves from the mainframe's records to JSON Lines and back", async () => {
  const cwd = folder({ "hllx.yaml": "exits: {}\n" });
  const vpool = (args, input) => hllx(["vpool", ...args], { cwd, input });
  expect((await vpool(["import", "-", "--dry-run"], manualRecord)).stdout).toMatch(/^Would import 1 variable/);
  expect(await vpool(["import", "-"], manualRecord)).toMatchObject({
    status: 0,
    stdout: "Imported 1 variable from standard input (KSDS records, code page 1047): 1 new, 0 replaced, 0 unchanged.\n",
  });
  expect((await vpool(["export"])).stdout).toBe(lines({ format: "hllx-vpool", version: 1 }, manualEntry));
  expect(JSON.parse((await vpool(["export", "out.ksds", "--json"])).stdout)).toEqual({ format: "ksds", exported: 1 });
  expect(readFileSync(join(cwd, "out.ksds"))).toEqual(manualRecord);
});

test("export needs READ and works beside a host, while import needs UPDATE and no host", async () => {
  const { dir } = await hostOn({
    "hllx.yaml": "exits: {}\nsecurity:\n  $CHGMAN:\n    HLLX.VPOOL: { read: [READER], update: [ADMIN] }\n",
    "in.ksds": manualRecord,
  });
  const as = (user, ...args) => hllx(["vpool", ...args, "--user", user], { cwd: dir });
  expect((await as("READER", "export")).status).toBe(0);
  expect(await as("OTHER", "export")).toMatchObject({ stdout: "", stderr: expect.stringContaining("needs READ") });
  expect((await as("READER", "import", "in.ksds")).stderr).toContain("needs UPDATE");
  expect((await as("ADMIN", "import", "in.ksds")).stderr).toContain("A host has the variable pool open");
});
