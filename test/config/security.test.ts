import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { folder } from "../support/project.ts";

const securityIn = (text) => loadConfig(folder({ "hllx.yaml": text })).security;

test("classes, profiles and users are put in capitals, and a profile may admit nobody", () => {
  expect(securityIn("security:\n  $chgman:\n    actp: { Read: qa* }\n    GENL:\n")).toEqual({
    $CHGMAN: { ACTP: { read: ["QA*"], update: [] }, GENL: { read: [], update: [] } },
  });
});

test("a project without the section has no security", () => {
  expect(securityIn("exits:\n")).toBeUndefined();
});

test.each([
  ["  HLLX.VPOOL:\n    read:\n", /hllx.yaml:2.*"HLLX.VPOOL" should be the name of a class/],
  ["  $CHGMAN:\n    A*P: {}\n", /hllx.yaml:3.*"A\*P" should be the name of a profile/],
  ["  $CHGMAN:\n    ACTP: {}\n    actp: {}\n", /hllx.yaml:4.*ACTP is given twice/],
  ["  $CHGMAN:\n    ACTP: { raed: [A] }\n", /hllx.yaml:3.*Did you mean read\?/],
  ["  $CHGMAN:\n    ACTP: { read: [W*58] }\n", /hllx.yaml:3.*user ids or masks/],
])("the section %j is refused at its line", (section, error) => {
  expect(() => securityIn(`security:\n${section}`)).toThrow(error);
});
