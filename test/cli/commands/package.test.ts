import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hllxHere } from "../../support/in-process.ts";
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

const sampleSite = readFileSync(join(root, "samples/lifecycle/site.yaml"), "utf8");

/** A project with one package and no exits. Gives a function that runs a command line in it. */
function commandsOn(files = {}) {
  const packages = `packages: [{ package: ACTP000007, packageTitle: "Red \\e[31m" }]`;
  const cwd = folder({ "hllx.yaml": "zmf: { site: site.yaml }", "site.yaml": sampleSite + packages, ...files });
  return (line) => hllxHere(line.split(" "), { cwd });
}

test("arguments and --set override the file, and lists show names for codes and no control characters", async () => {
  const run = commandsOn({ "a.yaml": "PACKAGE: ACTP000001\nrequestorDept: OLD\nrequestorName: Ana" });
  expect(await run("package update actp000007 --file a.yaml --set requestordept=NEW")).toMatchObject({ status: 0 });
  const found = JSON.parse((await run("package list --json")).stdout);
  expect(found).toMatchObject({ outcome: "done", results: [{ requestorDept: "NEW", requestorName: "Ana" }] });
  await run("package update ACTP000007 --set requestorName=");
  expect((await run("package list --json")).stdout).not.toContain("Ana");
  const { stdout } = await run("package list ACTP*");
  expect(stdout).toMatch(/ACTP000007 +DEV +Red /);
  expect(stdout).not.toContain("\u001b");

  await run("component checkout ACTP000007 acpsrc1a.src");
  expect((await run("component list ACTP000007")).stdout).toMatch(/ACPSRC1A +SRC +checkout/);
  expect((await run("component browse ACTP000007 ACPSRC1A.SRC")).stdout).toBe(
    "       PROGRAM-ID. ACPSRC1A.\n           COMPUTE TOTAL = NET + TAX.\n",
  );
  expect(await run("package install ACTP000007")).toEqual({
    status: 8,
    stdout: expect.stringMatching(/is in DEV status.*\nNothing was changed\.\n$/),
  });
});

test.each([
  ["package freeze", "package is required. Give its name as the first argument."],
  ["component build ACTP000007 ACPSRC1A", "componentType is required. Give NAME.TYPE after the package"],
  ["component build ACTP000007 A.SRC B.CPY", "components of one type, not SRC, CPY."],
  ["component browse ACTP000007 A.SRC B.SRC", "one component at a time"],
  ["package add-approver ACTP000007", "Add --set approverEntity=VALUE."],
  ["package promote ACTP000007 --set promotionLevle=10", "Did you mean promotionLevel?"],
  ["package promote ACTP000007 --set promotionLevel=ten", 'promotionLevel should be a whole number, not "ten".'],
  ["package update ACTP000007 --set siteInfo=A", "give it with --file"],
  ["package update ACTP000007 --file typo.yaml", "typo.yaml:2: packageTitel is not a known tag."],
  ["package update ACTP000007 --file list.yaml", "list.yaml:1: it should hold tags and their values."],
])("%s is bad input", async (line, message) => {
  const run = commandsOn({ "typo.yaml": "requestorDept: FIN\npackageTitel: A", "list.yaml": "- a" });
  await expect(run(line)).rejects.toMatchObject({ code: "BAD_INPUT", message: expect.stringContaining(message) });
});
