import { expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { folder } from "../../support/project.ts";

const load = (section) => loadConfig(folder({ "hllx.yaml": `exits:\nhttp:\n${section}\n` }));
const withHeaders = (...lines) => `  https://a.example:\n    secretHeaders:\n      ${lines.join("\n      ")}`;

test("an origin may be spelled in any of its ways, and its variables need not be set yet", () => {
  const { http } = load("  HTTPS://A.example:443/:\n    timeoutMs: 20\n  https://b.example:\n");
  expect([...http.keys()]).toEqual(["https://a.example", "https://b.example"]);
  expect(load(withHeaders("X-Key: ${HLLX_TEST_UNSET}")).http.size).toBe(1);
});

test.each([
  [withHeaders("X-Key: hunter2"), /^hllx.yaml:5: a secret header takes its secret from the environment(?!.*hunter2)/],
  [withHeaders("X-Key: ${A} ${B"), /^hllx.yaml:5: a secret header/],
  [withHeaders("Host: ${A}"), /^hllx.yaml:5: Host is a header that only hllx may set/],
  [withHeaders("X-Key: ${A}", "x-key: ${B}"), /^hllx.yaml:6: x-key is given twice/],
  ["  https://a.example/api: {}", /^hllx.yaml:3: .*no path/],
  ["  https://a.example: {}\n  https://a.example/: {}", /^hllx.yaml:4: https:\/\/a.example is given twice/],
])("the section %j is refused with its line", (section, message) => {
  expect(() => load(section)).toThrow(message);
});
