import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { folder } from "../support/project.ts";

function allowOf(yaml) {
  const dir = folder({ "hllx.yaml": `exits:\n  PCRE0101:\n    module: exit.ts\n    allow: ${yaml}\n` });
  return loadConfig(dir).definitions[0].allow;
}

test("an empty allow grants nothing", () => {
  expect(allowOf("")).toEqual({
    datasets: { read: [], write: [] },
    sql: { read: [], write: [] },
    http: [],
    secrets: [],
  });
});

test("a plain list grants reading alone, and masks and origins get one spelling", () => {
  expect(allowOf('{ datasets: [cmn.rules.*], sql: tickets, http: ["HTTPS://Tickets.example.com:443/"] }')).toEqual({
    datasets: { read: ["CMN.RULES.*"], write: [] },
    sql: { read: ["tickets"], write: [] },
    http: ["https://tickets.example.com"],
    secrets: [],
  });
});

test.each([
  ["{ dataset: [A] }", "Did you mean datasets?"],
  ["{ datasets: { read: [../rules] } }", "read should be a data set name or a mask"],
  ["{ http: [tickets.example.com] }", "http should list origins"],
  ['{ http: ["https://tickets.example.com/api"] }', "with no path"],
  ['{ http: ["https://*.example.com"] }', "with no path, user or *"],
])("allow: %s is refused at its line", (yaml, cause) => {
  expect(() => allowOf(yaml)).toThrow(cause);
  expect(() => allowOf(yaml)).toThrow("hllx.yaml:4: ");
});

test("a password in an origin is not repeated in the error", () => {
  expect(() => allowOf('{ http: ["https://me:hunter2@example.com"] }')).toThrow(/^(?!.*hunter2).*list origins/s);
});
