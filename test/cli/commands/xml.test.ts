import { expect, test } from "vitest";
import { folder, hllx } from "../../support/project.ts";
import { message } from "../../services/zmf/support.ts";

function project(files = {}) {
  const site = "PARMS APL LIST: [{ applName: ACTP, applDesc: Payables }]";
  return folder({ "hllx.yaml": "exits: {}\nzmf: { site: site.yaml }", "site.yaml": site, ...files });
}

test("the reply goes to standard output and warnings to standard error", async () => {
  const run = await hllx(["xml", "in.xml"], { cwd: project({ "in.xml": message("<request\\>") }) });
  expect(run).toMatchObject({ status: 0, stderr: "warning: in.xml:5:9: \\> was read as />.\n" });
  expect(run.stdout).toContain("<applDesc>Payables</applDesc>");
});

test("the command ends with the service's return code, also for JSON from standard input", async () => {
  const input = message("<request><applName>NONE</applName></request>");
  const run = await hllx(["xml", "-", "--json"], { cwd: project(), input });
  expect(run.status).toBe(8);
  expect(JSON.parse(run.stdout)).toMatchObject({ results: [], returnCode: "08", reasonCode: "6504", warnings: [] });
});
