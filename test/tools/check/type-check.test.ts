import { join } from "node:path";
import { expect, test } from "vitest";
import { layoutsSchema } from "../../../src/areas/extend.ts";
import { formatDiagnostic } from "../../../src/common/diagnostics.ts";
import { checkTypes } from "../../../src/languages/javascript/type-check.ts";
import { exit, folder } from "../../support/project.ts";

const layouts = layoutsSchema.parse({
  PCRE: {
    fields: { costCenter: "6", stamp: { length: "8", readOnly: "yes" }, requestorName: { le: "PCRTRQNM" } },
    chains: { siteInfo: { fields: { region: "4" } }, notes: { le: "PCRTVB9", fields: { note: "60" } } },
  },
});

// One program serves every case, since making one takes a second. A line that must not compile ends in "// no".
const files = {
  "fields.ts": exit(`data.applName = data.packageId + data.workChangeRequest;
data.aplName = ""; // no
data.packageId = ""; // no
data.packageType = 1; // no
console.log(data.component); // no
console.table([data.applName]);
process.exit(); // no
document.title = ""; // no`),
  "chains.ts": exit(`for (let block = data.PCRTVB1.head; block; block = block.next) block.PCRTPDSC = block.text;
const block = data.packageDesc.getmain({ PCRTPDSC: "a" });
block.next = data.packageDesc.head;
data.packageDesc.head = block;
data.packageDesc.remove(data.packageDesc.insertAfter(data.packageDesc.prepend("a"), { text: "b" }));
for (const site of data.siteInfo) site.installDate = "20270115";
data.siteInfo.append("a"); // no
data.siteInfo.append({ sitName: "a" }); // no
data.siteInfo.append(block); // no
data.packageDesc.length = 0; // no
data.packageDesc = data.PCRTVB1; // no`),
  "read-only.ts": exit(
    `for (const { dataSetName } of data.defaultSyslib) data.newSyslib.append({ dataSetName });
data.defaultSyslib.clear(); // no
data.defaultSyslib.head!.dataSetName = ""; // no
data.costCenter; // no`,
    "SYSL",
  ),
  "site.ts":
    exit(`data.costCenter = data.stamp + data.PCRTRQNM + data.siteInfo.head?.region + data.siteInfo.head?.siteName;
data.PCRTVB9.append("a").note = "b";
data.stamp = ""; // no`),
  "outside.ts": `import type { InputData, PlainData } from ${JSON.stringify(join(import.meta.dirname, "../../../src/exit/data-types.ts"))};
const a: InputData<"PCRE"> = { packageType: 1, PCRTVB1: ["a", { text: "b" }], siteInfo: [{ siteName: "S" }] };
const b: InputData<"PCRE"> = { siteInfo: ["S"] }; // no
const c = (data: PlainData<"PCRE">): string[] => data.packageDesc.map(({ text }) => text + data.costCenter);
const d = (data: PlainData<"PCRE">) => data.PCRTVB1; // no`,
};

test("the types admit what a layout has, the site's additions too, and nothing else", () => {
  const dir = folder(files);
  const found = checkTypes(
    dir,
    Object.keys(files).map((name) => join(dir, name)),
    layouts,
  );
  const [errors, warnings] = ["error", "warning"].map((wanted) =>
    found.filter(({ severity }) => severity === wanted).map(formatDiagnostic),
  );
  const marked = Object.entries(files).flatMap(([name, source]) =>
    source.split("\n").flatMap((line, i) => (line.endsWith("// no") ? [`${name}:${i + 1}`] : [])),
  );
  expect(
    errors.map((error) => /^.*?:\d+/.exec(error)[0]),
    errors.join("\n"),
  ).toEqual(marked);
  expect(errors).toContain("fields.ts:4:6: Property 'aplName' does not exist. Did you mean 'applName'?");
  expect(errors).toContain(
    "fields.ts:9:1: Cannot find name 'process'. An exit has only standard JavaScript, the web APIs and its services.",
  );
  expect(warnings).toEqual([]);
});
