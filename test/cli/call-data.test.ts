import { join } from "node:path";
import { expect, test } from "vitest";
import { readCallData } from "../../src/cli/call-data.ts";
import { loadConfig } from "../../src/config/load.ts";
import { folder } from "../support/project.ts";

function read(content, ...settings) {
  const dir = folder({ "hllx.yaml": "", call: content });
  return readCallData(loadConfig(dir).layouts.PCRE, "1047", join(dir, "call"), settings);
}

test("--set overrides the file, keeps an = in its value, and can empty a field", () => {
  const file = "applName: ACTP\nrequestorDept: 001\nrequestorName: Payroll";
  expect(read(file, "APPLNAME=X", "applName=GENL", "packageTitle=a=b", "requestorName=")).toMatchObject({
    applName: "GENL",
    requestorDept: "001",
    packageTitle: "a=b",
    requestorName: "",
  });
});

test("--set on a chain replaces the file's lines, one for each use, under either name", () => {
  expect(read("packageDesc: [old]", "packageDesc=one", "PCRTVB1=two").packageDesc).toEqual([
    { text: "one" },
    { text: "two" },
  ]);
});

test("a lone --set with no value empties a chain, and one among others is a blank line", () => {
  expect(read("packageDesc: [old]", "packageDesc=").packageDesc).toEqual([]);
  expect(read("{}", "packageDesc=", "packageDesc=two").packageDesc).toEqual([{ text: "" }, { text: "two" }]);
});

test.each([
  ["applName", "--set applName: write NAME=VALUE"],
  ["aplName=A", "--set: aplName is not a field of PCRE. Did you mean applName?"],
  ["applName=TOOLONG", "--set: applName has 7 characters; the limit is 4."],
  ["__proto__=A", "--set: __proto__ is not a field of PCRE."],
])("--set %s is refused", (setting, message) => {
  expect(() => read("{}", setting)).toThrow(message);
});

test.each([
  [
    '{\n  "applName": "A",\n  "packageTitel": ""\n}',
    "call:3: packageTitel is not a field of PCRE. Did you mean packageTitle?",
  ],
  [`packageDesc:\n  - one\n  - ${"x".repeat(73)}`, "call:3: packageDesc line 2 has 73 characters; the limit is 72."],
  ['{\n  "applName": "A",\n  "applName": "B"\n}', "call:3:3: applName is given twice."],
  ["[]", "call:1: The data should be a map of PCRE fields, not a list."],
])("a mistake in a call file is named with its line (%#)", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
