import { describe, expect, test } from "vitest";
import { day, inDays, site } from "./functions.ts";
import { projectOn } from "./project.ts";

const name = "ACTP000001";

/** A project with one package. `send` gives a reply's message, and checks that a refusal stored nothing. */
function withPackage(tags, { parameters = "", more = "", security } = {}) {
  const text = `${site.replace("{ applName: ACTP }", `{ applName: ACTP, ${parameters} }`)}
packages:
  - { package: ${name}, packageTitle: Old, creator: ANN, ${tags} }
${more}`;
  const project = projectOn(text, { security });
  const stored = () => project.store.withComponents(project.store.get(name));
  const list = async (service, request) => (await project.call(service, { package: name, ...request })).results;
  async function send(service, request, userid) {
    await list("APPROVER PKG LIST");
    const before = stored();
    const full = service.includes(" ") ? service : `PACKAGE SERVICE ${service}`;
    const reply = await project.call(full, { package: name, ...request }, userid);
    if (reply.returnCode === "08") expect(stored()).toEqual(before);
    return reply.message;
  }
  return { send, list, stored };
}

const components = (status) => `components: [
    { componentName: PAY1, componentType: SRC, version: 1, userid: BOB, componentStatus: ${status} },
    { componentName: PAY2, componentType: SRC, version: 1, componentStatus: ${status} },
    { componentName: PAY1, componentType: CPY, version: 1, componentStatus: ${status} }]`;

describe("update", () => {
  test("changes and clears the tags that it names, and keeps the others", async () => {
    const { send, stored } = withPackage("requestorName: Ann, notifyUser: ANN, packageDesc: [a, b]");
    const request = { packageTitle: "New", packageDesc: "c", userVarLen101: "Y", clearTag: "notifyUser" };
    expect(await send("UPDATE", request)).toMatch(/^HLX0275I/);
    expect(stored()).toMatchObject({ packageTitle: "New", requestorName: "Ann", packageDesc: ["c"] });
    expect([stored().userVarLen101, stored().notifyUser, stored().clearTag]).toEqual(["Y", undefined, undefined]);
  });

  test("applies the rules of create to what it changes", async () => {
    const { send, stored } = withPackage("siteInfo: [{ installDate: 20111231 }]");
    for (const [request, message] of [
      [{ clearTag: "packageTitle" }, "HLX0208E - packageTitle is required"],
      [{ clearTag: "notifyUsr" }, "Did you mean notifyUser?"],
      [{ clearTag: "creator" }, "creator is not a tag that an update can change"],
      [{ clearTag: "notifyUser", notifyUser: "BOB" }, "notifyUser has a value and is in clearTag"],
      [{ packageType: "3" }, "reasonCode is required"],
      [{ packageType: "2" }, "tempChangeDuration is required"],
      [{ packageLevel: "2" }, "HLX0287E"],
      [{ siteInfo: [{ installDate: inDays(20) }] }, "HLX0213E"],
      [{ siteInfo: [{ installDate: "20111230" }] }, "HLX0212E"],
      [{ siteInfo: [{ installDate: "20111231", contactName: "Ann" }] }, "HLX0275I"],
      [{ siteInfo: [{ installDate: day }] }, "HLX0275I"],
    ]) {
      expect(await send("UPDATE", request)).toContain(message);
    }
    expect(stored().siteInfo).toEqual([{ siteName: "HOME", installDate: day }]);
  });
});

describe("unfreeze and refreeze", () => {
  test("open and close the selected parts of a package that stays frozen", async () => {
    const { send, stored } = withPackage(`packageStatus: FRZ, ${components(4)}`);
    const statuses = () => stored().components.map(({ componentStatus }) => componentStatus);
    expect(await send("REFREEZE")).toBe(`HLX0288E - No selected part of ${name} is unfrozen.`);
    expect(await send("UNFREEZE", { component: ["PAY1", "NONE"] })).toContain("has no component NONE.*");
    expect(await send("UNFREEZE", { component: "PAY?", componentType: "SRC" })).toContain("Unfroze 2 components");
    expect([stored().packageStatus, ...statuses()]).toEqual(["8", "C", "C", "4"]);
    expect(await send("UPDATE", { packageTitle: "New" })).toContain("unfreeze its packageInfo");
    expect(await send("UNFREEZE", { packageInfo: "Y" })).toBe(`HLX0276I - Unfroze the information of ${name}.`);
    expect(await send("UPDATE", { packageTitle: "New" })).toMatch(/^HLX0275I/);
    expect(await send("REFREEZE", { component: "PAY1" })).toContain("Refroze 1 component of");
    expect(await send("APPROVE")).toBe(`HLX0290E - Refreeze these parts of ${name} first: PAY2.SRC, packageInfo.`);
    expect(await send("REFREEZE")).toContain("Refroze the information and 1 component");
    expect(statuses()).toEqual(["8", "8", "4"]);
    expect(await send("APPROVE")).toMatch(/^HLX0278I/);
  });

  test("a component that is not built cannot be refrozen", async () => {
    const { send } = withPackage(`packageStatus: FRZ, unfrozenParts: [PAY2.SRC], ${components(6)}`);
    expect(await send("REFREEZE")).toContain("HLX0289E - PAY2.SRC is in incomplete status");
  });
});

describe("approval", () => {
  const more = `approvers:
  - { applName: ACTP, approverEntity: ops, approvalOrder: 10 }
  - { applName: ACTP, approverEntity: LEAD, approverDesc: Team lead, approvalOrder: 9 }`;
  const frozen = (options) => withPackage(`packageStatus: FRZ, ${components(4)}`, { more, ...options });

  test("needs every approver, in order", async () => {
    const { send, list, stored } = frozen();
    expect(await send("APPROVE", { approverEntity: "QA" })).toContain("Choose from LEAD, OPS.");
    expect(await send("APPROVE", { approverEntity: "OPS" })).toBe(`HLX0292E - LEAD must approve ${name} before OPS.`);
    expect(await send("APPROVE", { approverEntity: "OPS", approverAction: "V" })).toContain("under review by OPS");
    expect(await send("APPROVE", { approverEntity: "lead" })).toContain("by LEAD, and waits for OPS");
    expect(await send("APPROVE", { approverEntity: "LEAD" })).toContain("LEAD has already approved");
    for (const approverEntity of ["qa", "QA"]) await send("APPROVER PKG CREATE", { approverEntity, approvalOrder: 20 });
    expect(await list("APPROVER PKG LIST")).toMatchObject([
      { approverEntity: "LEAD", approverDesc: "Team lead", approverAction: "A", approver: "WSER58" },
      { approverEntity: "OPS", approverAction: "V" },
      { approverEntity: "QA" },
    ]);
    expect(await send("APPROVE")).toContain("waits for QA");
    expect(stored().packageStatus).toBe("8");
    expect(await send("APPROVE")).toMatch(/^HLX0278I/);
    expect(stored()).toMatchObject({ packageStatus: "1", dateApproved: expect.stringMatching(/^\d{8}$/) });
  });

  test("a rejection needs a reason, and a revert or an unfreeze starts the approvals again", async () => {
    const { send, list, stored } = frozen();
    const actions = async () => (await list("APPROVER PKG LIST")).map((row) => row.approverAction ?? "-").join("");
    await send("APPROVE");
    await send("UNFREEZE");
    await send("REFREEZE");
    expect(await actions()).toBe("--");
    await send("APPROVE");
    expect(await send("APPROVE", { approverAction: "R" })).toContain("rejectReasons is required");
    expect(await send("APPROVE", { approverAction: "R", rejectReasons: "Untested" })).toContain("rejected by OPS");
    expect([stored().packageStatus, await actions()]).toEqual(["B", "AR"]);
    expect((await list("APPROVER PKG LIST"))[1].rejectReasons).toEqual(["Untested"]);
    await send("REVERT", { revertReason01: "To test" });
    expect(await actions()).toBe("--");
  });

  test.each([
    ["prohibitApprovalByCreator: Y", "ANN", "HLX0293E - ANN created"],
    ["prohibitApprovalByWorker: Y", "BOB", "HLX0293E - BOB worked on"],
    ["allowOnlyOneApproval: Y", "WSER58", "HLX0293E - WSER58 has already approved"],
  ])("follows %s", async (parameters, userid, message) => {
    const { send } = frozen({ parameters });
    await send("APPROVE");
    expect(await send("APPROVE", {}, userid)).toContain(message);
    expect(await send("APPROVE", {}, "CAROL")).toMatch(/^HLX0278I/);
  });

  test("an approver that has no order neither waits nor holds others up", async () => {
    const { send } = frozen();
    for (const approverEntity of ["QA", "DBA"]) await send("APPROVER PKG CREATE", { approverEntity });
    expect(await send("APPROVE", { approverEntity: "DBA" })).toContain("waits for LEAD, OPS, QA");
    expect(await send("APPROVE")).toContain("by LEAD");
  });

  test("takes any order if the application turns the order off", async () => {
    const { send } = frozen({ parameters: "enableApprovalOrderProcess: N" });
    expect(await send("APPROVE", { approverEntity: "OPS" })).toContain("waits for LEAD");
  });

  test("needs access to the entity's profile, or without one to the application", async () => {
    const profiles = { ACTP: { read: ["*"], update: ["BOB"] }, LEAD: { read: [], update: ["CAROL"] } };
    const { send } = frozen({ security: { $CHGMAN: profiles } });
    expect(await send("APPROVE", {}, "EVE")).toContain("EVE has no UPDATE access to approver LEAD, OPS");
    expect(await send("APPROVE", { approverEntity: "LEAD" }, "BOB")).toMatch(/^HLX0100E/);
    expect(await send("APPROVE", {}, "CAROL")).toContain("by LEAD");
    expect(await send("APPROVE", {}, "CAROL")).toMatch(/^HLX0100E/);
    expect(await send("APPROVE", {}, "BOB")).toMatch(/^HLX0278I/);
    const unlisted = frozen({ more: "", security: { $CHGMAN: profiles } });
    expect(await unlisted.send("APPROVE", {}, "EVE")).toMatch(/^HLX0100E/);
  });

  test("a package takes 100 approvers of its own", async () => {
    const added = Array.from({ length: 99 }, (_, i) => `{ approverEntity: E${i} }`);
    const { send } = withPackage(`addedApprovers: [${added}]`);
    expect(await send("APPROVER PKG CREATE", { approverEntity: "LAST" })).toMatch(/^HLX0282I/);
    expect(await send("APPROVER PKG CREATE", { approverEntity: "OVER" })).toContain("100 added approvers");
  });
});

describe("delete and undelete", () => {
  test("keep the package whole", async () => {
    const { send, stored } = withPackage(components(0));
    expect(await send("DELETE", { processingOption: 2 })).toContain("it can be undeleted from DEL");
    const before = stored();
    expect(await send("DELETE")).toMatch(/^HLX0283I/);
    expect(stored()).toEqual({ ...before, packageStatus: "5" });
    expect(await send("DELETE", { processingOption: 2 })).toMatch(/^HLX0284I/);
    expect(stored()).toEqual(before);
  });

  test("refuse a promoted package, and one with components where the application says so", async () => {
    expect(await withPackage("lastPromotionLevel: 10").send("DELETE")).toContain("is promoted");
    const { send } = withPackage(components(0), { parameters: "onlyMemoDelEmptyPackages: Y" });
    expect(await send("DELETE")).toContain("has components");
  });

  test("undelete warns of a day that has no room", async () => {
    const { send, stored } = withPackage(`packageStatus: DEL, siteInfo: [{ installDate: ${inDays(20)} }]`);
    expect(await send("DELETE", { processingOption: 2 })).toMatch(/^HLX0286W.*no room/);
    expect(stored().packageStatus).toBe("6");
  });
});

describe("check-in to a release area", () => {
  const checkIn = "PACKAGE AREA CHECKIN";
  const more = `releases:
  - release: R1
    areas:
      - { releaseArea: START }
      - { releaseArea: FINAL, components: [{ componentName: PAY1, componentType: CPY, package: ACTP000009 }] }`;

  test("records each version, replaces only when asked, and satisfies the release test", async () => {
    const { send, list } = withPackage(`release: R1, ${components(0)}`, { more });
    const copies = async () => (await list("PACKAGE AREA LIST")).map((row) => row.releaseArea + row.originatingPackage);
    expect(await send(checkIn, { componentType: "CPY" })).toContain(`1 component of ${name} in to R1/START`);
    expect(await send(checkIn, { releaseArea: "FINAL" })).toContain("already holds PAY1.CPY, from ACTP000009");
    expect(await copies()).toEqual([`START${name}`, "FINALACTP000009"]);
    expect(await send("RLSMRLSE DETAIL TEST", { release: "R1" })).toContain("do not match");
    expect(await send(checkIn, { releaseArea: "FINAL", replaceComponents: "Y" })).toContain("3 components");
    expect(await send(checkIn, { releaseArea: "FINAL" })).toContain("3 components");
    expect(await send("RLSMRLSE DETAIL TEST", { release: "R1" })).toMatch(/^HLX0300I/);
  });

  test.each([
    [components(0), {}, "is not attached to a release"],
    [`release: R2, ${components(0)}`, {}, "Release R2 of"],
    [`release: R1, ${components(0)}`, { releaseArea: "MID" }, "Choose from START, FINAL."],
    [`release: R1, ${components(2)}`, {}, "PAY1.SRC is in checkout status"],
    ["release: R1", {}, "has no components"],
  ])("is refused with a cause: %#", async (tags, request, message) => {
    expect(await withPackage(tags, { more }).send(checkIn, request)).toContain(message);
  });
});
