import { expect, onTestFinished, test } from "vitest";
import { openHost } from "../../src/host/host.ts";
import { functions } from "../../src/services/zmf/functions/index.ts";
import { site } from "../services/zmf/packages/functions.ts";
import { exit, folder } from "../support/project.ts";

const name = "ACTP000001";

/** Gives `run`, which runs a package function with its client exits. */
async function hostWith(bodies, settings = "") {
  const points = Object.keys(bodies);
  const dir = folder({
    "hllx.yaml": `exits: { ${points.map((point) => `${point}: ${point}.ts`)} }\nzmf: { site: site.yaml }\n${settings}`,
    "site.yaml": `${site}
approvers: [{ applName: ACTP, approverEntity: LEAD, approvalOrder: 10 }]
releases: [{ release: R1, areas: [{ releaseArea: START, components: [{ componentName: PAY1, componentType: SRC }] }] }]
packages:
  - package: ${name}
    packageTitle: Old
    notifyUser: ANN
    userVarLen101: Y
    release: R1
    components: [{ componentName: PAY1, componentType: SRC }, { componentName: PAY2, componentType: SRC }]`,
    ...Object.fromEntries(points.map((point) => [`${point}.ts`, exit(bodies[point], point.slice(0, 4))])),
  });
  const host = await openHost({ dir });
  onTestFinished(() => host.close());
  return async (verb, request = {}, userid = "WSER58") => {
    const definition = functions.find(({ command }) => command.join(" ") === `package ${verb}`);
    const { reply, steps } = await host.runFunction(definition, { package: name, ...request }, { userid });
    return { ...reply, points: steps.map(({ result }) => result.point), last: steps.at(-1)?.input };
  };
}

test("an update stores what PUPD00XM left, and keeps an update that was made meanwhile", async () => {
  const run = await hostWith(
    {
      PUPD00XM: `
        if (userid === "NO") return { proceed: false };
        if (userid !== "EDIT" || data.requestorDept) return;
        await zmf.call("PACKAGE SERVICE UPDATE", { package: data.packageId, requestorDept: "IT" });
        data.packageTitle += " by " + data.notifyUser;
        data.notifyUser = data.userVarLen101 = "";
        data.userVarLen102 = "N";
        data.costCentre = "007";
        data.packageDesc.append({ text: "Added" });`,
    },
    "layouts: { PUPD: { fields: { costCentre: 6 } } }",
  );
  expect((await run("update", { requestorName: "Eve" }, "NO")).message).toMatch(/^HLX0201E/);
  expect((await run("update", { packageTitle: "New" }, "EDIT")).message).toMatch(/^HLX0275I/);
  const { last } = await run("update");
  expect(last).toMatchObject({ packageTitle: "New by ANN", notifyUser: "", requestorName: "", requestorDept: "IT" });
  expect(last).toMatchObject({ userVarLen102: "N", costCentre: "007", packageDesc: [{ text: "Added" }] });
  expect(last.userVarLen101).toBeFalsy();
});

test("an exit can add an approver and change the action, but cannot approve for others", async () => {
  const run = await hostWith({
    FREZ01XM: `await zmf.call("APPROVER PKG CREATE", { package: data.packageId, approverEntity: "DBA", approvalOrder: 20 });`,
    APRV00XM: `
      data.approvers.append({ approverEntity: "SECURITY", approvalOrder: userid === "BAD" ? "X" : "30" });
      if (userid === "FORGE") data.approvers.head.approverAction = "A";
      if (userid === "NO") return { proceed: false };
      if (userid !== "VETO") return;
      data.approverEntity = "SECURITY";
      data.approverAction = "R";
      data.rejectReasons.append({ text: "No ticket" });`,
  });
  const list = async () => (await run("approvers")).results;
  await run("freeze");
  expect((await run("approve", {}, "FORGE")).message).toContain("LEAD was changed or removed");
  expect((await run("approve", {}, "BAD")).message).toContain("approvalOrder should be a whole number");
  expect((await run("approve", {}, "NO")).message).toMatch(/^HLX0201E/);
  expect((await list()).map((row) => [row.approverEntity, row.approverAction].join())).toEqual(["LEAD,", "DBA,"]);

  const approved = await run("approve");
  expect(approved.message).toContain("by LEAD, and waits for DBA, SECURITY");
  expect(approved.points).toEqual(["APRV0101", "APRV0102", "APRV0003", "APRV0103", "APRV00XM", "APRV01XM"]);
  expect(approved.last.approvers[0]).toMatchObject({ approverAction: "A", approver: "WSER58" });
  expect((await run("approve", {}, "VETO")).last.packageStatus).toBe("REJ");
  expect((await list())[2]).toMatchObject({ approverAction: "R", approver: "VETO", rejectReasons: ["No ticket"] });
});

test("the exits of unfreeze and check-in see the selection, and RCKI01CI sets the options", async () => {
  const run = await hostWith({ RCKI01CI: `data.replaceComponents = "Y"; data.changeDesc = "To " + data.releaseArea;` });
  await run("freeze");
  for (const [verb, after] of Object.entries({ unfreeze: "FREZ01XU", refreeze: "FREZ01XR" })) {
    const { points, last } = await run(verb, verb === "unfreeze" ? { component: "PAY2" } : {});
    expect(points).toEqual(["FREZ00UF", "FREZ01UF", "FREZ01U1", after]);
    expect(last.components).toEqual([{ component: "PAY2", componentType: "SRC" }]);
  }
  expect((await run("checkin", { component: "PAY1" })).last.components).toHaveLength(1);
  expect((await run("areas")).results).toMatchObject([{ originatingPackage: name, changeDesc: "To START" }]);
});
