import * as fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exit } from "../support/project.ts";
import { serverOn } from "../support/server.ts";
import { trials } from "../support/trials.ts";

const rule = 'return { proceed: data.applName !== "NO", longMsg: userid };';

let server;
beforeAll(async () => {
  const files = {
    "hllx.yaml": `
exits:
  FREZ00XM: rule.ts
  FREZ01XM: fail.ts
  FREZ01XR: [{ module: rule.ts, observe: true }, { module: fail.ts, observe: true }]
  AUDT01JB: audit.ts
layouts: { APRV: { fields: { release: 8 } } }
security:
  $CHGMAN:
    HLLX.SURROGAT.WSER*: { update: [EVENTS] }
`,
    "rule.ts": exit(rule, "FREZ"),
    "audit.ts": exit(rule, "AUDT"),
    "fail.ts": exit('console.log("private"); throw new Error("no luck");', "FREZ"),
  };
  server = await serverOn(files, { userids: ["EVENTS", "OTHER"] });
});
afterAll(() => server.close());

async function send(path, init) {
  const response = await server.request(`/events/${path}`, init);
  return { status: response.status, ...(await response.json()) };
}

const filled = (record) =>
  Object.fromEntries(
    Object.entries(record)
      .filter(([, value]) => value.length > 0)
      .map(([name, value]) => [name, Array.isArray(value) ? value.map(filled) : value]),
  );

const everyKey = {
  EVENT: "40",
  USERID: "WSER58  ",
  APPL: "ACTP",
  PACKAGE: "ACTP000123",
  LIBTYPE: "SRC",
  COMPONENT: "PAY$01",
  SITE: "SERT8",
  RELEASE: "R2701",
  RELEASEAREA: "UNIT",
  PROMOTIONNAME: "QA",
  PROMOTIONLEVEL: "10",
  JOBNAME: "WSER58A",
  JOBNUMBER: "J0001234",
  EVENTSOURCE: "hllx",
  WAIT: "Y",
};
const component = { component: "PAY$01", componentType: "SRC" };
const release = { release: "R2701", releaseArea: "UNIT" };

test.each([
  ["PCRE01XM", { ...release, siteInfo: [{ siteName: "SERT8" }] }],
  ["PUPD01XM", { ...release, siteInfo: [{ siteName: "SERT8" }] }],
  ["BULD00XB", component],
  ["CKOT01XM", { ...component, promotionSiteName: "SERT8" }],
  ["PRDM01XP", { siteName: "SERT8", promotionName: "QA", promotionLevel: "10", components: [component] }],
  ["AUDT01JB", { jobName: "WSER58A" }],
  ["FREZ00XM", { components: [component] }],
  ["APRV01XM", { release: "R2701" }],
  ["RVRT01XB", { siteName: "SERT8" }],
  ["SCRN01XM", component],
  ["FTLR00BP", { ...component, siteName: "SERT8" }],
  ["SYSL00XM", { ...component, release: "R2701" }],
  ["STDL00XM", component],
  ["RCKI01CI", { ...release, components: [component] }],
])("%s gets the keys that its area has a field for", async (point, fields) => {
  const { status, data } = await send(point, { json: everyKey });
  expect([status, filled(data)]).toEqual([200, { applName: "ACTP", packageId: "ACTP000123", ...fields }]);
});

test.each([
  ["FREZ00XM?APPL=ACTP", 200, "proceed"],
  ["AUDT01JB?APPL=NO", 409, "refused"],
  ["frez00xm?appl=NO++", 409, "refused"],
  ["FREZ00XM?PACKAGE=NO++000001", 409, "refused"],
  ["FREZ01XM", 500, "failed"],
  ["FREZ01XR?APPL=NO", 200, "proceed"],
  ["FREZ01XU?APPL=NO", 200, "skipped"],
])("%s has status %i", async (path, status, outcome) => {
  expect(await send(path)).toMatchObject({ status, outcome });
});

test("a failure hides its stack and output, and an exit that could not start has status 503", async () => {
  expect(await send("FREZ01XM")).toMatchObject({ failure: { code: "EXIT_THREW", stack: "" }, output: [] });
  await server.host.command("DETACH");
  const response = await server.request("/events/FREZ00XM");
  await server.host.command("ATTACH");
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "5"]);
});

test("USERID needs the surrogate profile, and an empty one means the login", async () => {
  expect(await send("FREZ00XM?USERID=wser58")).toMatchObject({ status: 200, longMsg: "WSER58" });
  expect(await send("FREZ00XM?USERID=++", { as: "OTHER" })).toMatchObject({ status: 200, longMsg: "OTHER" });
  const refused = await send("FREZ00XM", { as: "OTHER", json: { USERID: "WSER58" } });
  expect([refused.status, refused.error.message]).toEqual([403, expect.stringContaining("HLLX.SURROGAT.WSER58")]);
  expect((await send("FREZ00XM", { as: null })).status).toBe(401);
});

test("empty keys fill nothing, and unknown keys are ignored whatever they hold", async () => {
  const json = { APPL: "ACTP", COMPONENT: "", LIBTYPE: null, packageTitle: "x", constructor: "x", more: [{}] };
  const { status, data } = await send("FREZ00XM?APPL=ACTP&user=WSER58&token=1&token=2&__proto__=1", { json });
  expect([status, filled(data)]).toEqual([200, { applName: "ACTP" }]);
});

test.each([
  ["FREZ00XM?APPL=A&appl=B", {}, 400, "APPL is given twice, with different values."],
  ["FREZ00XM?APPL=A", { json: { APPL: "B" } }, 400, "APPL is given twice, with different values."],
  ["FREZ00XM", { json: { PACKAGE: ["A"] } }, 400, "PACKAGE should be text."],
  ["FREZ00XM?LIBTYPE=COBOL", {}, 400, "LIBTYPE has 5 characters; the limit of componentType is 3."],
  ["FREZ00XM?USERID=A+B", {}, 400, '"A B" is not a user id'],
  ["FREZ00XM", { json: [] }, 400, 'an object of keys, such as { "PACKAGE"'],
  ["FREZ00XM", { method: "POST", body: '{"APPL":' }, 400, "The body is not JSON"],
  ["FREZ0OXM", {}, 404, "Did you mean FREZ00XM?"],
  ["FREZ00XM", { method: "PUT" }, 405, "takes GET or POST"],
])("%s with %j is refused", async (path, init, status, message) => {
  expect(await send(path, init)).toMatchObject({ status, error: { message: expect.stringContaining(message) } });
});

test("HEAD runs no exit", async () => {
  expect((await server.request("/events/FREZ00XM", { method: "HEAD" })).status).toBe(405);
});

test("any text gives the same data by query, form and JSON", async () => {
  const word = (maxLength) => fc.string({ unit: "binary", maxLength }).map((text) => text.trim());
  const event = fc.record({ COMPONENT: word(256), LIBTYPE: word(3), SITE: word(8) });
  const property = fc.asyncProperty(event, async (keys) => {
    const form = new URLSearchParams(keys);
    const ways = [
      send(`FTLR00BP?${form}`),
      send(`FTLR00BP?${form}`, { method: "POST", headers: { "content-type": "application/json" } }),
      send("FTLR00BP", { method: "POST", body: form }),
      send("FTLR00BP", { json: keys }),
    ];
    for (const { data } of await Promise.all(ways)) {
      expect(data).toMatchObject({ component: keys.COMPONENT, componentType: keys.LIBTYPE, siteName: keys.SITE });
    }
  });
  await fc.assert(property, trials(1, 25));
});
