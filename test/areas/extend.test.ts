import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readData } from "../../src/areas/data.ts";
import { layoutsSchema } from "../../src/areas/extend.ts";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { mapping } from "../../src/common/schema.ts";
import { YamlFile } from "../../src/common/yaml-file.ts";
import { root } from "../support/project.ts";

const read = (text) => new YamlFile(text, "hllx.yaml").parse(mapping({ layouts: layoutsSchema })).layouts;

test.each(["{}", "layouts:", "layouts: { PCRE: }"])("%j gives the built-in layouts", (text) => {
  expect(read(text)).toEqual(builtInLayouts);
});

test("the manual's example adds fields, chains, block fields and LE names", () => {
  const [, example] = /```yaml\n(.*?)```/s.exec(readFileSync(join(root, "docs/reference/exit-points.md"), "utf8"));
  const input = {
    costCenter: "123456",
    PCRTRVDT: "2027-01-15",
    PCRTRQNM: "R",
    siteInfo: [{ region: "EU" }],
    PCRTVB9: [{ role: "QA" }],
  };
  expect(readData(read(example).PCRE, input)).toMatchObject({
    costCenter: "123456",
    reviewDate: "20270115",
    requestorName: "R",
    siteInfo: [{ siteName: "", region: "EU" }],
    reviewers: [{ reviewer: "", role: "QA" }],
  });
  expect(builtInLayouts.PCRE.fields).not.toHaveProperty("costCenter");
});

test.each([
  ["fields: { PACKAGEDESC: 6 }", "PACKAGEDESC is already the name of packageDesc"],
  ["fields: { cost: 6, COST: 6 }", "COST is already the name of cost"],
  ["fields: { cost: { length: 6, le: pcrtpdsc } }", "pcrtpdsc is already the LE name of text"],
  ["fields: { constructor: 6 }", "constructor is reserved"],
  ["fields: { __proto__: 6 }", "__proto__ cannot be used as a name"],
  ["fields: { USERID: 8 }", "USERID is reserved"],
  ["fields: { cost-center: 6 }", '"cost-center" cannot be a name'],
  ["fields: { applName: { format: date } }", "applName is built in, and its format cannot be changed"],
  ["fields: { packageId: { readOnly: no } }", "packageId is built in, and its readOnly cannot be changed"],
  ["fields: { aplName: { le: X } }", "aplName is a new field, so it needs a length. Did you mean applName?"],
  ["fields: { cost: 0 }", "length should be a whole number from 1 to 32,767"],
  ["chains: { packageDesc: { le: X } }", "packageDesc is built in, and its LE name cannot be changed"],
  ["chains: { packageDesc: { fields: { more: 1 } } }", "packageDesc is a chain of lines"],
  ["chains: { siteInfo: { fields: { next: 1 } } }", "next is reserved"],
  ["chains: { notes: {} }", "notes is a new chain, so it needs fields"],
])("%s is refused on its line", (line, message) => {
  expect(() => read(`layouts:\n  pcre:\n    ${line}\n`)).toThrow(`hllx.yaml:3: ${message}`);
});
