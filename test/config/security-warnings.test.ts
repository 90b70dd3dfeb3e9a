import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { securityWarnings } from "../../src/config/security-warnings.ts";

import { folder, hllx } from "../support/project.ts";

const site = "PARMS APL LIST: [{ applName: PAYR }]\ndatasets: { CMN.RULES: { text: a } }\n";
const project = (security) =>
  folder({ "site.yaml": site, "hllx.yaml": `zmf: { site: site.yaml }\nsecurity:\n${security}` });

test("a class or profile that protects nothing is named, with a suggestion", () => {
  const dir = project(`  CHGMAN: { PAYR: {} }
  $chgman:
    PAYRR: {}
    HLLX.COMAND: {}
  DATASET: { CNM.RULES: {} }`);
  expect(securityWarnings(loadConfig(dir))).toEqual([
    "hllx.yaml:3: class CHGMAN protects nothing. Did you mean $CHGMAN?",
    "hllx.yaml:5: profile PAYRR in class $CHGMAN protects nothing. Did you mean PAYR?",
    "hllx.yaml:6: profile HLLX.COMAND in class $CHGMAN protects nothing. Did you mean HLLX.COMMAND?",
    "hllx.yaml:7: profile CNM.RULES in class DATASET protects nothing that the site file has. Did you mean CMN.RULES?",
  ]);
});

test("profiles that are in use give no warning", () => {
  const dir = project(`  $CHGMAN: { PAYR: {}, P*: {}, HLLX.*: {}, HLLX.SURROGAT.AB*: {} }
  FACILITY: { HLLX.VPOOL: {} }
  DATASET: { CMN.*: {}, LATER.WORK.*: {} }`);
  expect(securityWarnings(loadConfig(dir))).toEqual([]);
});

test("an import that changes the class says so, and check then names the stranded profile", async () => {
  const cwd = project("  $CHGMAN: { PAYR: {} }");
  const reply = `<service name="PARMS"><scope name="GBL"><message name="LIST">
<result><resourceClassName>ZMFPROD</resourceClassName></result>
<response><statusReturnCode>00</statusReturnCode></response></message></scope></service>`;
  const { stderr } = await hllx(["zmf", "import", `${folder({ "r.xml": reply })}/r.xml`], { cwd });
  expect(stderr).toContain("resourceClassName changed from $CHGMAN to ZMFPROD. The profiles under $CHGMAN");
  const checked = await hllx(["check"], { cwd });
  expect(checked.stderr).toContain(
    "PAYR in class $CHGMAN protects nothing. Applications are checked in class ZMFPROD.",
  );
});

test("a masked name that is nearly a field's, and a malformed line of .env, are warnings", () => {
  const dir = folder({
    "hllx.yaml": "trace:\n  mask: [requestorPhon, requestorName, X-Staff-Number]",
    ".env": '# note\r\n\r\nexport A = 1\r\nB="two\nlines"\nTOKEN secret\nEMPTY=\nC= "open\n',
  });
  expect(loadConfig(dir).warnings).toEqual([
    ".env:6: this line should be NAME=value, with any quotes closed.",
    ".env:8: this line should be NAME=value, with any quotes closed.",
    "hllx.yaml:2: requestorPhon masks no data field. Did you mean requestorPhone?",
  ]);
});
