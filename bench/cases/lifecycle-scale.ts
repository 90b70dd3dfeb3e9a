// Each function of a package's life among 100,000 packages and a million components, against a tenth of that.
import assert from "node:assert/strict";
import type { CallContext } from "../../src/services/service.ts";
import { functions } from "../../src/services/zmf/functions/index.ts";
import { openZmf, type ZmfOptions } from "../../src/services/zmf/index.ts";
import { PackageStore } from "../../src/services/zmf/packages/store.ts";
import { figure, percentile, ratio, scratch, timeUs } from "../measure.ts";

const [packagesEach, componentsEach] = [200, 10];
const [warmUps, lives] = [10, 60];
const applName = "A025";
const caller = { userid: "BENCH", origin: "XML", depth: 0, warn: (message) => assert.fail(message) } as CallContext;

const member = (prefix: string, number: number): string => prefix + String(number).padStart(4, "0");

function zmfWith(applications: number) {
  const names = Array.from({ length: applications }, (_, i) => `A${String(i).padStart(3, "0")}`);
  const members = (text: string, ...prefixes: string[]) =>
    Object.fromEntries(
      prefixes.flatMap((prefix) => Array.from({ length: warmUps + lives }, (_, i) => [member(prefix, i), text])),
    ) as Record<string, string>;
  const site = {
    "PARMS GBL LIST": [{ disableCalendar: "Y" }],
    "PARMS APL LIST": names.map((name) => ({ applName: name })),
    "LIBTYPE GBL LIST": [
      { libType: "SRC", likeType: "5", targetLoadLibtype: "LOD" },
      { libType: "CPY", likeType: "1" },
      { libType: "LOD", likeType: "2" },
    ],
    promotionLevels: [{ applName, promotionSiteName: "EAST", promotionName: "UNIT", promotionLevel: "10" }],
    approvers: [{ applName, approverEntity: "LEAD", approvalOrder: "10" }],
    releases: [{ release: "R1", areas: [{ releaseArea: "START" }] }],
    datasets: {
      "A025.BASE.SRC": { baseline: { applName, libType: "SRC" }, members: members("OLD", "P", "S", "R") },
      "BENCH.SRC": { members: members("       COPY RATES.", "P", "X") },
    },
  };
  const dir = scratch({ "site.yaml": JSON.stringify(site) });
  const store = new PackageStore(dir);
  store.transaction(() => {
    for (let i = 0; i < applications * packagesEach; i++) {
      const item = store.create({ applName: names[i % applications] ?? "", packageStatus: "6", packageTitle: `C${i}` });
      // Every application has the same names, so a lookup by name alone would grow with the site.
      const first = Math.floor(i / applications) * componentsEach;
      for (let n = first; n < first + componentsEach; n++) {
        store.saveComponent(item.package, { componentName: member("P", n), componentType: "SRC", language: "COBOL2" });
      }
    }
  });
  store.close();
  const log = { warn: (details: object) => assert.fail(JSON.stringify(details)) } as unknown as ZmfOptions["log"];
  const now = (): number => Date.parse("2030-01-01T12:00:00Z");
  return openZmf({ dir, site: "site.yaml", codePage: "1047", stateDir: dir, log, now });
}

/** The commands of one life, in order, each with its request apart from the package. */
function life(number: number): [string, object][] {
  const [component, extra] = [member("P", number), member("X", number)];
  const source = { componentType: "SRC", component };
  const level = { promotionSiteName: "EAST", promotionLevel: "10" };
  const siteInfo = [{ installDate: "20300107" }];
  return [
    ["package create", { applName, packageTitle: "Benchmark", release: "R1", releaseArea: "START", siteInfo }],
    ["package update", { packageTitle: "Updated" }],
    ["package delete", {}],
    ["package undelete", {}],
    ["component checkout", source],
    ["component checkin", { componentType: "SRC", sourceLib: "BENCH.SRC", targetComponent: [component, extra] }],
    ["component delete", { componentType: "SRC", targetComponent: extra }],
    ["component scratch", { componentType: "SRC", oldComponent: member("S", number) }],
    [
      "component rename",
      { componentType: "SRC", oldComponent: member("R", number), newComponent: member("N", number) },
    ],
    ["component build", source],
    ["component relink", { componentType: "LOD", component }],
    ...["list", "loads", "packagelist", "builds"].map((verb): [string, object] => [`component ${verb}`, {}]),
    ["component browse", source],
    ["package audit", {}],
    ["package user-fields", {}],
    ["package checkin", {}],
    ["package areas", {}],
    ["package promote", level],
    ["package demote", level],
    ["package add-approver", { approverEntity: "OWNER", approvalOrder: "20" }],
    ["package freeze", {}],
    ["package unfreeze", source],
    ["package refreeze", source],
    ["package review", { approverEntity: "LEAD" }],
    ["package checkoff", { approverEntity: "LEAD" }],
    ["package reject", { approverEntity: "LEAD", rejectReasons: "No" }],
    ["package revert", { revertReason01: "Rejected" }],
    ["package freeze", {}],
    ["package approvers", {}],
    ["package approve", { approverEntity: "LEAD" }],
    ["package approve", { approverEntity: "OWNER" }],
    ["package install", {}],
    ["package backout", { backoutReason01: "Benchmark" }],
  ];
}

const sizes = [zmfWith(50), zmfWith(500)].map((zmf) => ({ zmf, samples: new Map<string, number[]>() }));

// The sizes take turns, so that a slow spell falls on both alike.
for (let number = 0; number < warmUps + lives; number++) {
  for (const { zmf, samples } of sizes) {
    let key = {};
    for (const [label, tags] of life(number)) {
      const definition = functions.find(({ command }) => command.join(" ") === label);
      assert.ok(definition, `${label} is not a function.`);
      const us = await timeUs(async () => {
        const reply = await zmf.call(definition.service.name, { ...key, ...tags, ...definition.when }, caller);
        assert.equal(reply.returnCode, "00", `${label}: ${reply.message}`);
        if (label === "package create") key = { package: reply.results[0]?.package };
      });
      if (number >= warmUps) samples.set(label, [...(samples.get(label) ?? []), us]);
    }
  }
}

for (const label of functions.map(({ command }) => command.join(" "))) {
  assert.ok(sizes[0]?.samples.has(label), `The life has no step for ${label}.`);
  const [small = NaN, large = NaN] = sizes.map(({ samples }) => percentile(samples.get(label) ?? [], 0.5));
  figure(`${label}, large`, large, "µs");
  ratio(`${label}, large against small`, large / small, { atMost: 2 });
}
for (const { zmf } of sizes) zmf.close();
