import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../../../../src/common/database.ts";
import { migrations } from "../../../../src/services/zmf/packages/migrations.ts";
import { PackageStore } from "../../../../src/services/zmf/packages/store.ts";
import { folder } from "../../../support/project.ts";

const stored = (packageId, more) => ({
  package: `ACTP${packageId}`,
  applName: "ACTP",
  packageId,
  packageStatus: "6",
  ...more,
});

test("packages of format 1 keep their components, in order, and still follow the site file", () => {
  const components = Array.from({ length: 12 }, (_, i) => ({
    componentName: `Ü'${20 - i}`,
    componentType: "SRC",
    version: "02",
  }));
  const packages = [
    stored("000001", { packageTitle: 'Grüße "1"', components }),
    stored("000002", { components }),
    stored("000003"),
  ];
  const dir = folder();
  const old = openDatabase(join(dir, "packages.db"), migrations.slice(0, 1));
  for (const item of packages) {
    const json = JSON.stringify(item);
    old.prepare("INSERT INTO packages VALUES (?, 'ACTP', '6', NULL, NULL, NULL, ?, ?)").run(item.package, json, json);
  }
  old.close();

  const store = new PackageStore(dir);
  onTestFinished(() => store.close());
  const whole = () => store.select().map((item) => store.withComponents(item));
  expect(whole()).toEqual(packages);
  expect(store.get("ACTP000001")).not.toHaveProperty("components");

  const edited = { ...packages[0], components: components.slice(1) };
  expect(store.seed([edited])).toEqual([]);
  expect(whole()).toEqual([edited]);
  expect(store.copiesOf("ACTP", components[1])).toEqual([{ ...components[1], package: "ACTP000001" }]);
});
