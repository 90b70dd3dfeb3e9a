import { expect, test } from "vitest";
import { readData, withoutEmpty } from "../../../src/areas/data.ts";
import { builtInLayouts } from "../../../src/areas/layouts.ts";
import { createArea } from "../../../src/exit/runtime/area.ts";
import { shapeOf } from "../../../src/exit/runtime/shape.ts";

const { PCRE } = builtInLayouts;
const shape = shapeOf({ area: "PCRE", chainNames: Object.keys(PCRE.chains), layoutJson: JSON.stringify(PCRE) });
const areaOf = (given) => createArea(shape, withoutEmpty(readData(PCRE, given)), () => {});

function unfrozen(value, path) {
  if (Object(value) !== value) return [];
  const inside = Reflect.ownKeys(value).flatMap((key) => unfrozen(value[key], `${path}.${String(key)}`));
  return Object.isFrozen(value) ? inside : [path, ...inside];
}

test("nothing in a shape can be changed, since every call of a context shares it", () => {
  expect(unfrozen(shape, "shape")).toEqual([]);
  expect(unfrozen(shape.complete({}), "data")).toEqual(["data"]);
});

test("empty fields and chains are not sent, but the exit sees all of them in layout order", () => {
  const given = { requestorName: "Payables", packageDesc: ["", "b"], applName: "ACTP", release: " " };
  const whole = readData(PCRE, given);
  expect(Object.keys(withoutEmpty(whole)).sort()).toEqual(["applName", "packageDesc", "requestorName"]);
  expect(JSON.stringify(areaOf(given).data)).toBe(JSON.stringify(whole));
});

test("what the exit cleared is left out of what it passes back", () => {
  const area = areaOf({ applName: "ACTP", requestorName: "Payables", packageDesc: ["a"] });
  area.data.requestorName = "";
  area.data.packageDesc.clear();
  expect(area.returned()).toEqual({ applName: "ACTP" });
});

test("a block added to an empty chain is not in the next call's chain", () => {
  const first = areaOf({});
  first.data.packageDesc.append("a");
  expect(first.returned()).toEqual({ packageDesc: [{ text: "a" }] });
  expect(areaOf({}).data.packageDesc.length).toBe(0);
});
