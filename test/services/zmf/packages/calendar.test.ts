import { expect, test } from "vitest";
import { projectOn } from "./project.ts";

const site = (globals = "") => `
PARMS GBL LIST: { siteName: HOME, ${globals} }
SITE GBL LIST: [{ siteName: EAST }, { siteName: WEST }]
calendar:
  - { maximumInstallCount: 5 }
  - { siteName: EAST, maximumInstallCount: 7 }
  - { day: sunday, maximumInstallCount: 0 }
  - { siteName: WEST, day: Monday, maximumInstallCount: UNL }
  - { siteName: EAST, day: 20280305, maximumInstallCount: 2 }
packages:
  - package: ACTP000001
    siteInfo: [{ siteName: EAST, installDate: 20280229 }, { siteName: WEST, installDate: 20280229 }]
  - { package: ACTP000002, siteInfo: { siteName: EAST, installDate: 20280229 } }
  - { package: ACTP000003, siteInfo: { siteName: EAST, installDate: 20280229 }, packageStatus: del }
  - { package: ACTP000004, siteInfo: { installDate: 20290224 } }
`;
// A Sunday evening in UTC.
const now = () => Date.parse("2028-02-27T20:00:00Z");

async function entries({ call }, siteName?) {
  const { results } = await call("CALENDAR SERVICE LIST", { siteName });
  expect(results).toHaveLength(1);
  return results[0].calendarEntry.map((entry) => Object.values(entry).join(" "));
}

test("a site's calendar has 364 days from today, each with its most specific limit", async () => {
  const days = await entries(projectOn(site(), { now }), "EAST");
  expect(days).toHaveLength(364);
  expect(days.slice(0, 4)).toEqual(["20280227 0 0 0", "20280228 1 0 7", "20280229 2 2 7", "20280301 3 0 7"]);
  expect([days[7], days[363]]).toEqual(["20280305 7 0 2", "20290224 363 0 7"]);
});

test.each([undefined, "*"])("siteName %s adds up all sites, and one unlimited site makes a day UNL", async (name) => {
  const days = await entries(projectOn(site(), { now }), name);
  expect(days.slice(0, 3)).toEqual(["20280227 0 0 0", "20280228 1 0 UNL", "20280229 2 3 17"]);
});

test("today is the day in the project's time zone", async () => {
  expect((await entries(projectOn(site(), { now, timeZone: "Asia/Tokyo" })))[0]).toBe("20280228 0 0 UNL");
});

test("a package that names no site counts at the local one", async () => {
  expect((await entries(projectOn(site(), { now }), "HOME"))[363]).toBe("20290224 363 1 5");
});

test("nothing is found when no install falls within the 364 days", async () => {
  const { call } = projectOn(site(), { now: () => now() - 86_400_000 });
  for (const siteName of ["HOME", "NOWHERE"]) {
    expect(await call("CALENDAR SERVICE LIST", { siteName })).toMatchObject({ results: [], reasonCode: "6504" });
  }
});

test("a package is counted as soon as it is stored, and moves with its date", async () => {
  const project = projectOn(site(), { now });
  await entries(project);
  const on = (installDate) => ({ siteInfo: [{ siteName: "WEST", installDate }] });
  const created = project.store.create({ applName: "GENL", packageStatus: "6", ...on("20280229") });
  expect((await entries(project, "WEST")).slice(2, 4)).toEqual(["20280229 2 2 5", "20280301 3 0 5"]);
  project.store.save({ ...created, ...on("20280301") });
  expect((await entries(project, "WEST")).slice(2, 4)).toEqual(["20280229 2 1 5", "20280301 3 1 5"]);
});

test("disableCalendar lifts every limit", async () => {
  expect((await entries(projectOn(site("disableCalendar: Y"), { now }), "EAST"))[0]).toBe("20280227 0 0 UNL");
});
