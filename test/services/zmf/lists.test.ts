import { expect, test } from "vitest";
import { zmfOn } from "./support.ts";

function on(site?) {
  const { zmf, caller } = zmfOn(site);
  const call = (name, request = {}) => zmf.call(name, request, caller);
  const column = async (name, request, tag) => (await call(name, request)).results.map((row) => row[tag]).join(" ");
  return { call, column };
}

test.each([
  ["LIBTYPE GBL LIST", {}, "libType", "CPY DBR JCL LOD SRC"],
  ["LIBTYPE GBL LIST", { libType: "*", isDb2LibType: "*", userFunction: "G" }, "libType", "CPY DBR JCL LOD SRC"],
  ["LIBTYPE GBL LIST", { libType: "SRC" }, "targetLoadLibtype", "LOD"],
  ["LIBTYPE GBL LIST", { likeType: "4" }, "libType", "DBR JCL"],
  ["LIBTYPE GBL LIST", { isDb2LibType: "Y" }, "libType", "DBR"],
  ["LIBTYPE GBL LIST", { isDb2LibType: "N", likeLibType: "4" }, "libType", "JCL"],
  ["LIBTYPE APL LIST", { applName: "CISQ" }, "libType", "LOD SRC"],
  ["LIBTYPE APL LIST", { applName: "ACTP", likeLibType: "5" }, "likeType", "5"],
  ["LIBTYPE APL LIST", { applName: "ACTP", likeType: "4", isDb2LibType: "N" }, "libType", "JCL"],
  ["LIBTYPE APL LIST", { applName: "*", libType: "CPY" }, "applName", "ACTP COMM"],
  ["LANGUAGE GBL LIST", { language: "*" }, "language", "ASM COBOL2 PLI"],
  ["LANGUAGE GBL LIST", { language: "COB*" }, "parser", "COBOL"],
  ["LANGUAGE APL LIST", { applName: "ACTP" }, "language", "ASM COBOL2"],
  ["LANGUAGE APL LIST", { applName: "ACTP", language: "ASM" }, "parser", "ASM"],
  ["PROCS GBL LIST", { language: "*", procName: "*" }, "procName", "CMNASM CMNCOB2 CMNPLI"],
  ["PROCS GBL LIST", { language: "PLI" }, "procName", "CMNPLI"],
  ["PROCS GBL LIST", { procName: "CMNCOB?" }, "language", "COBOL2"],
  ["PROCS APL LIST", { applName: "ACTP" }, "procName", "CMNASM CMNCOB2"],
  ["PROCS APL LIST", { applName: "ACTP", language: "ASM" }, "procName", "CMNASM"],
  ["SITE GBL LIST", { siteName: "SERT8*" }, "siteName", "SERT8 SERT8P1"],
  ["SITE GBL LIST", { siteName: "SERT8" }, "siteTimeDifference", "+0000"],
  ["SITE APL LIST", { applName: "ACTP" }, "siteName", "SERT8 SERT8P1"],
  ["SITE APL LIST", { applName: "ACTP", siteName: "SERT8P1" }, "siteName", "SERT8P1"],
  ["REASONS SERVICE LIST", {}, "reasonCode", "001 002 003"],
])("%s with %j gives the %s values %s", async (name, request, tag, values) => {
  expect(await on().column(name, request, tag)).toBe(values);
});

test.each([
  ["LIBTYPE APL LIST", "LIBTYPE GBL LIST: [{ libType: SRC }]"],
  ["LANGUAGE APL LIST", "LANGUAGE GBL LIST: [{ language: ASM }]"],
  ["PROCS APL LIST", "PROCS GBL LIST: [{ procName: CMNASM }]"],
  ["SITE APL LIST", "SITE GBL LIST: [{ siteName: HOME }]"],
])("%s needs an application, and does not fall back to the global rows", async (name, rows) => {
  const { call } = on(`PARMS APL LIST: [{ applName: A }]\n${rows}`);
  expect(await call(name)).toMatchObject({ returnCode: "08", message: "HLX0002E - applName is required." });
  expect(await call(name, { applName: "A" })).toMatchObject({ returnCode: "08", reasonCode: "6504", results: [] });
});

test.each([
  ["LIBTYPE GBL LIST", { likeType: "8" }, /likeType should be one of 1, .* 7, not "8"/],
  ["LIBTYPE GBL LIST", { userFunction: "H" }, /userFunction should be one of 1, .* G, not "H"/],
  ["LIBTYPE GBL LIST", { isDb2LibType: "y" }, /isDb2LibType should be one of Y, N/],
  ["LIBTYPE GBL LIST", { libType: "SRCE" }, /libType has 4 characters; the limit is 3/],
  ["LANGUAGE GBL LIST", { language: "ASSEMBLER" }, /language has 9 characters; the limit is 8/],
  ["PROCS GBL LIST", { procName: "CMNCOBOL2" }, /procName has 9 characters; the limit is 8/],
  ["SITE GBL LIST", { siteName: "FRANKFURT" }, /siteName has 9 characters; the limit is 8/],
])("%s refuses %j and names the cause", async (name, request, cause) => {
  expect(await on().call(name, request)).toMatchObject({ returnCode: "08", message: expect.stringMatching(cause) });
});

test("a library type's second spellings are read, and each list replies with its own", async () => {
  const { call } = on(`
LIBTYPE GBL LIST: [{ libType: DBB, likeLibType: 4, planBindControlSubType: Y }]
LIBTYPE APL LIST: [{ applName: A, libType: DBB, bindControlSubType: Y }]`);
  expect((await call("LIBTYPE GBL LIST")).results).toEqual([
    { libType: "DBB", likeType: "4", bindControlSubType: "Y" },
  ]);
  expect((await call("LIBTYPE APL LIST", { applName: "A" })).results).toEqual([
    { applName: "A", libType: "DBB", planBindControlSubType: "Y" },
  ]);
});

test("one procedure may serve several languages", async () => {
  const { column } = on("PROCS GBL LIST: [{ procName: P, language: C }, { procName: P, language: CPP }]");
  expect(await column("PROCS GBL LIST", { procName: "P" }, "language")).toBe("C CPP");
});

test("there are no reasons where temporary packages are not allowed", async () => {
  const { call } = on(`
PARMS GBL LIST: { allowTempChange: N }
REASONS SERVICE LIST: [{ reasonCode: 001, reasonDesc: Abend }]`);
  expect(await call("REASONS SERVICE LIST")).toMatchObject({ reasonCode: "6504", results: [] });
});

test.each([
  ["LIBTYPE GBL LIST", "libType", "enableDisplayOrderLibtype", ""],
  ["LANGUAGE GBL LIST", "language", "enableDisplayOrderLanguage", ""],
  ["PROCS GBL LIST", "procName", "enableDisplayOrderProcedure", ""],
  ["SITE GBL LIST", "siteName", "enableDisplayOrderSite", ""],
  ["REASONS SERVICE LIST", "reasonCode", "enableDisplayOrderReason", ", reasonDesc: Why"],
])("%s follows its display order numbers only when enabled", async (name, tag, parameter, rest) => {
  const rows = `${name}:
  - { ${tag}: A${rest} }
  - { ${tag}: B, displayOrderNo: 10${rest} }
  - { ${tag}: C, displayOrderNo: 9${rest} }`;
  expect(await on(rows).column(name, {}, tag)).toBe("A B C");
  expect(await on(`${rows}\nPARMS GBL LIST: { ${parameter}: Y }`).column(name, {}, tag)).toBe("C B A");
});

test("an application may turn off the display order that it would inherit", async () => {
  const { column } = on(`
PARMS GBL LIST: { enableDisplayOrderSite: Y }
PARMS APL LIST: [{ applName: A }, { applName: B, enableDisplayOrderSite: N }]
SITE APL LIST:
  - { applName: A, siteName: A2, displayOrderNo: 2 }
  - { applName: B, siteName: B2, displayOrderNo: 2 }
  - { applName: A, siteName: A1, displayOrderNo: 1 }
  - { applName: B, siteName: B1, displayOrderNo: 1 }`);
  expect(await column("SITE APL LIST", { applName: "*" }, "siteName")).toBe("A1 A2 B2 B1");
});

test.each([
  ["20230101", "2023001"],
  ["20230301", "2023060"],
  ["20240301", "2024061"],
  ["20241231", "2024366"],
])("the peg dates %s and %s each give the other", async (gregorianPegDate, julianPegDate) => {
  const { call } = on(`SITE GBL LIST:
  - { siteName: G, gregorianPegDate: ${gregorianPegDate} }
  - { siteName: J, julianPegDate: ${julianPegDate} }`);
  const both = { gregorianPegDate, julianPegDate };
  expect((await call("SITE GBL LIST")).results).toMatchObject([both, both]);
});

test.each(["2023366", "2023000", "0000000", "9999999", "soon"])(
  "the Julian peg date %s, which is no day, gives no Gregorian one",
  async (julianPegDate) => {
    const { call } = on(`SITE GBL LIST: [{ siteName: J, julianPegDate: ${julianPegDate} }]`);
    expect((await call("SITE GBL LIST")).results).toEqual([{ siteName: "J", julianPegDate }]);
  },
);

test("the parts of the version, and the length of the class, follow from the whole", async () => {
  const { call } = on("PARMS GBL LIST: { cmnVersion: 8302, resourceClassName: $CHGMAN }");
  expect((await call("PARMS GBL LIST")).results).toMatchObject([
    { version: "8", release: "3", modLevel: "02", resourceClassLength: "7" },
  ]);
});
