// The local ZMF with 500 applications and 100,000 packages, against one a tenth of that size.
import assert from "node:assert/strict";
import type { CallContext } from "../../src/services/service.ts";
import { openZmf, type ZmfOptions } from "../../src/services/zmf/index.ts";
import { addDays } from "../../src/services/zmf/packages/calendar.ts";
import { PackageStore } from "../../src/services/zmf/packages/store.ts";
import { figure, mediansUs, ratio, scratch } from "../measure.ts";

const packagesEach = 200;
const today = "20300101";
const sites = ["EAST", "WEST"];
const caller = { userid: "BENCH", origin: "XML", depth: 0, warn: (message) => assert.fail(message) } as CallContext;

function zmfWith(applications: number) {
  const names = Array.from({ length: applications }, (_, i) => `A${String(i).padStart(3, "0")}`);
  const site = {
    "SITE GBL LIST": sites.map((siteName) => ({ siteName })),
    "PARMS APL LIST": names.map((applName) => ({ applName, applDesc: `Application ${applName}` })),
    "SITE APL LIST": names.flatMap((applName) => sites.map((siteName) => ({ applName, siteName }))),
    calendar: [{ day: "Sunday", maximumInstallCount: 999 }],
  };
  const dir = scratch({ "site.yaml": JSON.stringify(site) });
  const store = new PackageStore(dir);
  store.transaction(() => {
    for (let i = 0; i < applications * packagesEach; i++) {
      const siteInfo = [{ siteName: sites[i % 2], installDate: addDays(today, i % 363) }];
      const applName = names[i % applications] ?? "";
      store.create({
        applName,
        packageStatus: "6",
        packageTitle: `Change ${i}`,
        workChangeRequest: `WR${i}`,
        siteInfo,
      });
    }
  });
  store.close();
  const log = { warn: (details: object) => assert.fail(JSON.stringify(details)) } as unknown as ZmfOptions["log"];
  const now = (): number => Date.parse("2030-01-01T12:00:00Z");
  return openZmf({ dir, site: "site.yaml", codePage: "1047", stateDir: dir, log, now });
}

const zmfs = { small: zmfWith(50), large: zmfWith(500) };

/** Times one request at both sizes. `count` is how many results the small site gives; a full list has ten times more. */
async function compare(label: string, name: string, request: object, { count = 1, full = false, each = 40 } = {}) {
  const ask = (size: keyof typeof zmfs, expected: number) => async () => {
    const { results, message } = await zmfs[size].call(name, request, caller);
    assert.equal(results.length, expected, message);
  };
  const works = { small: ask("small", count), large: ask("large", full ? count * 10 : count) };
  const us = await mediansUs(works, { each });
  figure(`${label}, small`, us.small, "µs");
  figure(`${label}, large`, us.large, "µs");
  // Growth by the square would be 100 times; half as much again as linear allows for the garbage collector.
  ratio(`${label}, large against small`, us.large / us.small, { atMost: full ? 15 : 2 });
}

const search = "PACKAGE GENERAL SEARCH";
await compare("One application", "PARMS APL LIST", { applName: "A025" });
await compare("Search by name", search, { package: "A025000100" });
await compare("Search by application", search, { package: "A025*" }, { count: packagesEach, each: 10 });
await compare("Search by work request", search, { workChangeRequest: "WR5000" });
await compare("One site's calendar", "CALENDAR SERVICE LIST", { siteName: "EAST" }, { each: 10 });
await compare("All applications", "PARMS APL LIST", {}, { count: 50, full: true, each: 5 });
await compare("All packages", search, { package: "*" }, { count: 50 * packagesEach, full: true, each: 1 });
await compare("Create", "PACKAGE SERVICE CREATE", {
  applName: "A025",
  packageTitle: "Benchmark",
  packageLevel: "1",
  packageType: "1",
  requestorName: "BENCH",
  requestorPhone: "1",
  siteInfo: [{ siteName: "EAST", installDate: "20300107" }],
});
for (const zmf of Object.values(zmfs)) zmf.close();
