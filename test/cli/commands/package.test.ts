import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exit, folder, hllx, root } from "../../support/project.ts";
import { minimal, site } from "../../services/zmf/packages/functions.ts";

test("the sample file creates a package on the demo site, and a refusal stops at its panel", async () => {
  const cwd = folder();
  for (const name of ["hllx.yaml", "exits", "samples/site.yaml"]) {
    cpSync(join(root, name), join(cwd, name), { recursive: true });
  }
  const args = ["package", "create", join(root, "samples/packages/create.yaml")];
  const created = await hllx(args, { cwd });
  expect(created).toMatchObject({ status: 0, stderr: "" });
  expect(created.stdout).toMatch(/PCRE0101 proceed.*PCRE00XM proceed.*line 3 added.*CMN2100I - ACTP\d{6} /s);
  const refused = await hllx([...args, "--set", "workChangeRequest="], { cwd });
  expect(refused.status).toBe(4);
  expect(refused.stdout).toMatch(/PCRE0101 refused.*No package was created/s);
  expect(refused.stdout).not.toContain("PCRE00XM");
});

test("each exit gets what the one before it left, in the order of the panels, and then ZMF checks it", async () => {
  const points = ["0001", "0101", "0002", "0106", "0007", "00XM"].map((suffix) => `PCRE${suffix}`);
  const cwd = folder({
    "hllx.yaml": `exits: { ${points.toReversed().map((point) => `${point}: exit.ts`)} }
zmf: { site: site.yaml }
layouts: { PCRE: { fields: { trail: 80 } } }`,
    "site.yaml": site,
    "exit.ts": exit(`data.trail += call.point.slice(4) + call.origin + userid + " "; data.packageType = "3";`),
  });
  const run = await hllx(["package", "create", "-", "--json", "--user", "a"], { cwd, input: JSON.stringify(minimal) });
  const { exits, ...rest } = JSON.parse(run.stdout);
  expect(run.status).toBe(8);
  expect(rest).toMatchObject({ outcome: "rejected", returnCode: "08", reasonCode: "0208" });
  expect(exits.at(-1).data.trail.replaceAll(" ", "")).toBe("0001SPFA0101SPFA0002SPFA0007SPFA00XMSPFA");
});
