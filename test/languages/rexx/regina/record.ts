// `npm run regina`: makes the random cases again, runs every case in Regina, and writes what it gave into fixtures/.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { caseFiles, caseFolder, formatCases, readCases } from "./case-file.ts";
import { randomFiles } from "./random.ts";
import { hasRegina, runInRegina } from "./regina.ts";

if (!hasRegina) {
  console.error("This needs Regina 3.6. `.ci/packages` installs it.");
  process.exit(12);
}

for (const name of new Set([...caseFiles(), ...Object.keys(randomFiles)])) {
  const cases = (await randomFiles[name]?.())?.map((source) => ({ comments: [], source })) ?? readCases(name);
  const runs = runInRegina(cases.map(({ source }) => source));
  writeFileSync(join(caseFolder, name), formatCases(cases.map((each, index) => ({ ...each, regina: runs[index] }))));
  console.log(`${name}: ${cases.length} cases`);
}
