import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { openHost } from "../../../../src/host/host.ts";
import { audit } from "../../../../src/services/zmf/functions/audit.ts";
import { build, listBuilds, relink } from "../../../../src/services/zmf/functions/build.ts";
import { exit, writeFiles } from "../../../support/project.ts";

const sources = `[{ componentName: PAY, componentType: SRC, componentStatus: 6, language: COBOL2, linkOptions: RENT },
      { componentName: TAX, componentType: SRC, componentStatus: 6 }]`;
const name = (number) => `ACTP${String(number).padStart(6, "0")}`;

const site = `
PARMS APL LIST: [{ applName: ACTP, auditLevel: 4 }]
LIBTYPE GBL LIST:
  - { libType: SRC, likeType: 5, targetLoadLibtype: LOD }
  - { libType: CPY, likeType: 1 }
  - { libType: LOD, likeType: 2 }
  - { libType: LOS, likeType: 2 }
  - { libType: LCT, likeType: 3 }
LANGUAGE APL LIST: [{ applName: ACTP, language: COBOL2 }, { applName: ACTP, language: COBOLE }]
PROCS APL LIST: [{ applName: ACTP, language: COBOL2, procName: CMNCOB2 }, { applName: ACTP, language: COBOLE, procName: CMNCOBE }]
datasets:
  ACTP.BASE.CPY: { baseline: { applName: ACTP, libType: CPY }, members: { RATES: old rates, DATES: dates } }
  ACTP.BASE.SRC: { baseline: { applName: ACTP, libType: SRC }, members: { SAME: same, MOVED: newer } }
  SHARED.CPY: { members: { DATES: shared dates } }
  SECRET.CPY: { members: { DATES: secret dates } }
  CMN.ACTP.#000030.SRC: { members: { SAME: same, MOVED: mine, EDITED: edited } }
${Array.from({ length: 25 }, (_, i) => `  CMN.ACTP.#${name(i + 1).slice(4)}.SRC: { members: { PAY: "       COPY RATES.\\n      *COPY NOTE.\\n       copy dates." } }`).join("\n")}
packages:
${Array.from({ length: 25 }, (_, i) => `  - { package: ${name(i + 1)}, auditReturnCode: 0, components: ${sources} }`).join("\n")}
  - package: ACTP000030
    components:
      - { componentName: SAME, componentType: SRC }
      - { componentName: MOVED, componentType: SRC, checkedOutHashToken: "0000000000000001" }
      - { componentName: EDITED, componentType: SRC, hashToken: "0000000000000002" }
      - { componentName: OUT, componentType: SRC, componentStatus: 2 }
      - { componentName: GONE, componentType: SRC, componentStatus: 5, utilType: S }
  - { package: ACTP000031, components: [{ componentName: PAY, componentType: LCT }, { componentName: RATES, componentType: CPY }] }
  - { package: ACTP000032, packageStatus: 8, components: ${sources} }
`;

/** Each exit runs the code for the calling user, so that one host serves every test. */
const scripts = {
  BULD00XB: {
    OPTIONS: `Object.assign(data, { language: "COBOLE", buildProc: "CMNCOBE", compileOptions: "LIST", linkOptions: "",
      useDb2PreCompileOption: "Y", targetLoadLibType: "LOS", userOption01: "Y", userOption7202: "long" });
      data.userOptions.append({ name: "CICS", value: "YES" }); data.jobCards.append({ text: "//MINE JOB" });`,
  },
  BULD00XL: { OPTIONS: `data.linkOptions = "AMODE=31";` },
  STDL00XM: {
    STANDARD: `data.language = "COBOLE"; data.buildProc = "CMNCOBE"; data.linkOptions = "";`,
    BADFLAG: `data.useDb2PreCompileOption = "X";`,
  },
  SYSL00XL: {
    SYSLIB: `if (data.syslibType === "C") data.newSyslib.append({ dataSetName: "SHARED.CPY", libraryKind: "O" });`,
    NONAME: `data.newSyslib.append({ libType: "CPY" });`,
    OUTSIDER: `data.newSyslib.append({ dataSetName: "SECRET.CPY" });`,
  },
  SYSL00XM: {
    SYSLIB: `data.newSyslib.append({ dataSetName: "/u/copy" });
      for (const { next, ...fields } of data.defaultSyslib) data.newSyslib.append(fields);`,
  },
  FTLR00BL: {
    TAILOR: `data.variables.append({ name: "SKEL", value: data.skeleton + " " + data.component });`,
    BADNAME: `data.variables.append({ name: "1 X", value: "" });`,
    NOTAX: `if (data.component === "TAX") return { proceed: false, shortMsg: "No tax" };`,
  },
  AUDT00XM: { STAGING: `data.stagingOnly = "Y";`, RESOLVE: `data.autoResolve = "Y";` },
  AUDT00AR: { MANUAL: `data.autoResolve = "N";` },
  AUDT00RC: {
    LENIENT: `if ([...data.findings].every((each) => each.component !== "PAY")) data.auditReturnCode = "4";`,
    BADCODE: `data.auditReturnCode = "OK";`,
    MEDDLER: `await zmf.call("CMPONENT SERVICE BUILD", { package: data.packageId, componentType: "SRC", component: "PAY" });`,
  },
};

let host, dir;
let used = 0;
beforeAll(async () => {
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  const points = Object.keys(scripts);
  const files = Object.entries(scripts).map(([point, byUser]) => {
    const cases = Object.entries(byUser).map(([user, code]) => `if (userid === "${user}") { ${code} }`);
    return [`${point}.ts`, exit(cases.join("\n"), point.slice(0, 4))];
  });
  const config = `zmf: { site: site.yaml }\nsecurity: { DATASET: { SECRET.*: { read: [OWNER] } } }\nexits:\n${points.map((point) => `  ${point}: ${point}.ts`).join("\n")}`;
  writeFiles(dir, { "hllx.yaml": config, "site.yaml": site, ...Object.fromEntries(files) });
  host = await openHost({ dir });
});
afterAll(async () => {
  await host.close();
  rmSync(dir, { recursive: true, force: true });
});

const run = (definition, request, userid = "ANNA", origin = "SPF") =>
  host.runFunction(definition, request, { userid, origin });
const fresh = () => ({ package: name(++used), componentType: "SRC", component: ["PAY"] });
const records = async (request) => (await run(listBuilds, { package: request.package })).reply.results;
const names = (libraries) => libraries.map((library) => library.dataSetName);
const stored = async (request) =>
  (await host.sendService("PACKAGE GENERAL SEARCH", { package: request.package })).results[0];

describe("build", () => {
  test("calls its exits in order, records the defaults, and says that it compiles nothing", async () => {
    const request = fresh();
    const { steps, reply } = await run(build, request);
    const syslib = ["SYSL00XR", "SYSL00XL", "SYSL00XM", "SYSL01XL"];
    const points = ["BULD0001", "BULD0101", "BULD00XB", "STDL00XM", ...syslib, ...syslib, "FTLR00BL", "BULD01XB"];
    expect(steps.map((step) => step.result.point)).toEqual(points);
    expect(steps[4].input).toMatchObject({ libraryTypes: [], defaultSyslib: [] });
    expect(steps[5].input.libraryTypes[1]).toMatchObject({ libType: "CPY", likeType: "C" });
    expect(reply.message).toMatch(/^CMN8700I .*compiles nothing/);
    const [record] = await records(request);
    expect(reply.results).toEqual([record]);
    expect(record).toMatchObject({
      language: "COBOL2",
      linkOptions: "RENT",
      targetLoadLibType: "LOD",
      builder: "ANNA",
    });
    expect(names(record.compileSyslib)).toEqual([`CMN.ACTP.#${request.package.slice(4)}.CPY`, "ACTP.BASE.CPY"]);
    expect(record.linkSyslib.map((each) => each.libraryKind + each.libType)).toEqual(["SLOD", "SLOS", "BLOD", "BLOS"]);
    expect(record.copybooks.map((each) => each.member)).toEqual(["RATES", "DATES"]);
    expect(await stored(request)).not.toHaveProperty("auditReturnCode");
  });

  test("takes each change of the exit before it, and keeps it for the next build unless useHistory is N", async () => {
    const request = fresh();
    const options = {
      language: "COBOLE",
      buildProc: "CMNCOBE",
      compileOptions: "LIST",
      useDb2PreCompileOption: "Y",
      targetLoadLibType: "LOS",
      userOption01: "Y",
      userOption7202: "long",
      userOptions: [{ name: "CICS", value: "YES" }],
    };
    const [first] = (await run(build, request, "OPTIONS")).reply.results;
    expect(first).toMatchObject({ ...options, jobCard01: "//MINE JOB" });
    expect(first).not.toHaveProperty("linkOptions");
    expect((await run(build, request)).reply.results[0]).toMatchObject(options);
    const [plain] = (await run(build, { ...request, useHistory: "N" })).reply.results;
    expect(Object.keys(options).filter((tag) => tag in plain)).toEqual(["targetLoadLibType"]);
  });

  test("the STDL exit settles the language, which later exits see", async () => {
    const { reply, steps } = await run(build, fresh(), "STANDARD");
    expect(reply.results[0]).toMatchObject({ language: "COBOLE", buildProc: "CMNCOBE" });
    expect(reply.results[0]).not.toHaveProperty("linkOptions");
    expect(steps.at(-2).input.skeleton).toBe("CMNCOBE");
    expect(steps.at(-1).input).toMatchObject({ language: "COBOLE", linkOptions: "" });
  });

  test("each SYSL exit gets the last one's concatenation, and copybooks are found through the result", async () => {
    const [record] = (await run(build, fresh(), "SYSLIB")).reply.results;
    expect(names(record.compileSyslib)).toEqual(["/u/copy", "SHARED.CPY"]);
    expect(record.copybooks).toMatchObject([{ member: "RATES" }, { member: "DATES", dataSetName: "SHARED.CPY" }]);
    expect(record.copybooks[0]).not.toHaveProperty("dataSetName");
  });

  test("the FTLR exit sets variables for each component, also for an XML caller", async () => {
    const request = { ...fresh(), component: ["PAY", "TAX"], buildProc: "CMNCOB2" };
    await run(build, request, "TAILOR", "XML");
    expect((await records(request)).map((record) => record.variables)).toEqual([
      [{ name: "SKEL", value: "CMNCOB2 PAY" }],
      [{ name: "SKEL", value: "CMNCOB2 TAX" }],
    ]);
  });

  test.each([
    ["NOTAX", {}, "HLX0201E - FTLR00BL refused: No tax"],
    ["BADNAME", {}, 'HLX0203E - FTLR00BL set the variable "1 X"'],
    ["BADFLAG", {}, "HLX0203E - STDL00XM left data"],
    ["NONAME", {}, "HLX0203E - SYSL00XL left data"],
    ["ANNA", { component: ["PAY", "NONE"] }, "CMN8464I - NONE.SRC is not in package"],
    ["ANNA", { language: "PLI" }, "language PLI is not defined in application ACTP. Choose from COBOL2, COBOLE."],
    ["ANNA", { buildProc: "CMNCOBE" }, "buildProc CMNCOBE is not defined for COBOL2"],
    ["ANNA", { targetLoadLibType: "CPY" }, "HLX0261E - targetLoadLibType CPY"],
    ["ANNA", { package: "ACTP000031", componentType: "CPY", component: "RATES" }, "RATES.CPY is not source"],
    ["ANNA", { package: "ACTP000032" }, "Unfreeze PAY.SRC"],
    ["OUTSIDER", {}, "OUTSIDER has no READ access to SECRET.CPY"],
  ])("a refusal leaves nothing: %s %o", async (userid, tags, message) => {
    const request = { package: name(25), componentType: "SRC", component: ["PAY", "TAX"], ...tags };
    const before = await stored(request);
    const { reply } = await run(build, request, userid);
    expect(reply).toMatchObject({ returnCode: "08", message: expect.stringContaining(message) });
    expect(await records(request)).toEqual([]);
    expect(await stored(request)).toEqual(before);
  });
});

test("a relink has only a link step, and takes a load or a link control member but no source", async () => {
  const request = { package: "ACTP000031", componentType: "LCT", component: "PAY" };
  expect((await run(relink, request)).reply.message).toContain("targetLoadLibType is required");
  const { steps, reply } = await run(relink, { ...request, targetLoadLibType: "LOS" }, "OPTIONS");
  expect(steps.map((step) => step.result.point).join()).toBe(
    "BULD00XL,SYSL00XR,SYSL00XL,SYSL00XM,SYSL01XL,FTLR00BL,BULD01XL",
  );
  expect(reply.results[0]).toMatchObject({ buildType: "L", linkOptions: "AMODE=31" });
  expect(reply.results[0]).not.toHaveProperty("compileSyslib");
  const again = await run(relink, { ...request, componentType: "LOS" });
  expect(again.reply.results[0]).toMatchObject({ componentType: "LOS", targetLoadLibType: "LOS" });
  expect((await run(relink, fresh())).reply.message).toContain("PAY.SRC is source");
});

describe("audit", () => {
  const summary = ({ reply }) => {
    const [{ auditReturnCode, findings = [] }] = reply.results;
    return [auditReturnCode, ...findings.map((each) => `${each.component} ${each.finding} ${each.returnCode}`)];
  };

  test("gives the manual's code for each kind of finding, and stores the highest", async () => {
    const request = { package: "ACTP000030" };
    const done = await run(audit, request, "ANNA", "XML");
    const staging = ["12", "EDITED STAGING_CHANGED 12", "OUT NOT_ACTIVE 12"];
    expect(summary(done)).toEqual([...staging, "MOVED BASELINE_CHANGED 08", "SAME DUPLICATE 04"]);
    expect(done.steps.map((step) => step.result.point)).toEqual(["AUDT00XM", "AUDT00RC", "AUDT01JB"]);
    expect(done.steps[2].input).toMatchObject({ auditReturnCode: "12", auditLevel: "4", findings: { length: 4 } });
    expect(summary(await run(audit, request, "STAGING"))).toEqual(staging);
    await run(audit, request, "LENIENT");
    expect(Number((await stored(request)).auditReturnCode)).toBe(4);
    expect((await run(audit, request, "BADCODE")).reply.message).toContain('AUDT00RC left auditReturnCode "OK"');
    expect(Number((await stored(request)).auditReturnCode)).toBe(4);
  });

  test("finds a copybook that was staged after the build, and an auto-resolve builds its source again", async () => {
    const built = { ...fresh(), component: ["PAY", "TAX"] };
    const request = { package: built.package };
    await run(build, built);
    expect(summary(await run(audit, request))).toEqual(["00"]);
    const staged = await host.sendService("CMPONENT SERVICE CHECKIN", {
      ...request,
      componentType: "CPY",
      chkInSourceLocation: "1",
      sourceLib: "SHARED.CPY",
      targetComponent: "DATES",
    });
    expect(staged.returnCode, staged.message).toBe("00");
    const outdated = ["12", "PAY COPYBOOK_STAGED 12"];
    expect(summary(await run(audit, request))).toEqual(outdated);
    expect(summary(await run(audit, { ...request, autoResolve: "Y" }, "MANUAL"))).toEqual(outdated);
    expect((await run(audit, request, "RESOLVE")).reply.message).toContain("00 and 0 findings. It built 1 component");
    expect(summary(await run(audit, request))).toEqual(["00"]);
  });

  test("is refused if the package changes while its exits run", async () => {
    const request = { package: fresh().package };
    expect((await run(audit, request, "MEDDLER")).reply.message).toMatch(/^HLX0262E/);
    expect(await stored(request)).not.toHaveProperty("auditReturnCode");
  });
});
