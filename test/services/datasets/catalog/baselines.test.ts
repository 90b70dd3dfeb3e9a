import * as fc from "fast-check";
import { expect, test } from "vitest";
import { folder } from "../../../support/project.ts";
import { open } from "./support.ts";
import { trials } from "../../../support/trials.ts";

const site = "datasets: { BASE: { recordFormat: VB, baseline: { deltaLib: DELTA } }, OUT: { recordFormat: VB } }";
const place = { name: "BASE", member: "M" };

test("EXPAND rebuilds every level exactly, even of records that look like deltas", async () => {
  const { catalog, dss } = open(folder({ "site.yaml": site }));
  const record = fc.oneof(fc.constantFrom("", " ", "A", "B  ", "I 2", "C 0 1", "SRD1 A B", "é😀\t"), fc.string());
  let count = 0;
  const property = fc.asyncProperty(
    fc.array(fc.array(record, { maxLength: 25 }), { minLength: 1, maxLength: 6 }),
    async (levels) => {
      const member = `M${count++}`;
      catalog.transaction(() => levels.forEach((records) => catalog.addLevel({ name: "BASE", member }, records, "ME")));
      for (const [version, records] of levels.toReversed().entries()) {
        const reply = await dss("EXPAND", {
          baseLib: "BASE",
          deltaLib: "DELTA",
          targetLib: "OUT",
          component: member,
          version,
        });
        expect(reply.returnCode).toBe("00");
        expect(catalog.read({ name: "OUT", member }).records).toEqual(records);
      }
    },
  );
  await fc.assert(property, trials(3390, 50));
});

test("a small change makes a small delta, and older levels outlive a rewrite or deletion of the member", () => {
  const { catalog } = open(folder({ "site.yaml": site }));
  const first = Array.from({ length: 1000 }, (_, i) => `line ${i}`);
  for (const records of [first, first.with(500, "new")]) catalog.addLevel(place, records, "ME");
  expect(catalog.members("DELTA")[0].size).toBeLessThan(10);
  catalog.write(place, ["other"], "ME");
  expect(catalog.readLevel(place, 1).records).toEqual(first);
  catalog.delete(place);
  expect(catalog.readLevel(place, 1).records).toEqual(first);
});

test("damaged deltas, and those of a newer format, are refused", () => {
  const { catalog } = open(folder({ "site.yaml": site }));
  for (const records of [["old"], ["new"]]) catalog.addLevel(place, records, "ME");
  const deltas = { name: "DELTA", member: "M" };
  catalog.write(deltas, catalog.read(deltas).records.with(-1, "odd"), "ME");
  expect(() => catalog.readLevel(place, 1)).toThrow("DELTA(M) has been damaged");
  catalog.write(deltas, ["SRD2 A B"], "ME");
  expect(() => catalog.readLevel(place, 1)).toThrow("from a newer hllx");
});
