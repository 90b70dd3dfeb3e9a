// Each kind of data file that users write: a sample, its reader, what it must say, and the forms of its own.
import { dirname } from "node:path";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { readCallData } from "../../src/cli/call-data.ts";
import { loadConfig } from "../../src/config/load.ts";
import { readDecks } from "../../src/services/vpool/utility/deck.ts";
import { readChunks } from "../../src/services/vpool/transfer/files.ts";
import { readJsonLines } from "../../src/services/vpool/transfer/json-lines.ts";
import { detectEncoding } from "../../src/common/decode.ts";
import { readBytes } from "../../src/common/read-file.ts";
import { completeAttributes } from "../../src/services/datasets/catalog/attributes.ts";
import { Declarations } from "../../src/services/datasets/catalog/declarations.ts";
import { readRecords } from "../../src/services/datasets/catalog/files.ts";
import { readSite } from "../../src/services/zmf/site.ts";
import { tables } from "../../src/services/zmf/tables/index.ts";
import { readRequest } from "../../src/services/zmf/xml/messages.ts";
import { numbered, numberedBinary, numberedInFront, retyped, tabs, upperKeys } from "./forms.ts";

const bytesOf = (path) => readBytes(path, { maxBytes: 100_000 });
const readCall = (path) => readCallData(builtInLayouts.PCRE, "1047", path);
const tabAfterColon = (text) => text.replaceAll(": ", ":\t");

const config = {
  name: "hllx.yaml",
  text: `version: 1
subsys: "4"
db2Subsys: DSN1
codePage: "037"
timeZone: Europe/Berlin
exits:
  PCRE0101:
    module: exits/Größe.ts
    active: false
    debug: { module: exits/next.ts, users: [QA*] }
    allow: { datasets: [CMN.RULES], sql: [tickets], http: ["https://tickets.example.com"] }
limits: { cpuMs: 2000 }
layouts:
  PCRE:
    fields: { "costCenter" : 6 }
addressSpace: { workers: 2 }
http:
  "https://tickets.example.com" : { timeoutMs: 500 }
rexx: { ascii: true }
security:
  $CHGMAN:
    ACTP: { read: [WSER58] }
sql:
  "tickets" : { sqlite: data/tickets.db }
trace: { streamMb: 5 }
vpool: { postgres: { env: POOL_URL }, connections: 4 }
zmf: { site: site.yaml }
`,
  read(path) {
    const { layouts, definitions, ...settings } = loadConfig(dirname(path));
    const { point, main, debug, ...rest } = definitions[0];
    const exit = { point: point.name, main: { ...main, where: "" }, debug: [debug.path, debug.users], ...rest };
    const all = { ...settings, exit, costCenter: layouts.PCRE.fields.costCenter };
    return JSON.parse(JSON.stringify(all).replaceAll(dirname(path), "."));
  },
  says: { subsys: "4", codePage: "037", exit: { main: { active: false } }, costCenter: { length: 6 } },
  forms: {
    tabs: tabAfterColon,
    "names in capitals": upperKeys,
    "values in other letter case": retyped({
      DSN1: "dsn1",
      "Europe/Berlin": "europe/berlin",
      PCRE: "pcre",
      false: "NO",
      "QA*": "qa*",
      "CMN.RULES": "cmn.rules",
      ACTP: "actp",
    }),
    "numbers for strings, and strings for numbers": retyped({ '"4"': "4", '"037"': "37", 2000: '"2000"' }),
    "backslashes in paths": retyped({ "exits/": "exits\\" }),
  },
};

const site = {
  name: "site.yaml",
  text: `version: 1
PARMS APL LIST:
  - { applName: ACTP, applDesc: Größe, forceDept: Y }
REASONS SERVICE LIST:
  - { reasonCode: "001", reasonDesc: Fix }
RLSMAPPL SERVICE LIST:
  - { release: R1, applName: ACTP, applDateJoined: "20270115", applTimeJoined: "083000" }
calendar:
  - { siteName: SERT8, day: "20270115", maximumInstallCount: UNL }
packages:
  - package: ACTP000093
    packageStatus: FRZ
    siteInfo: [{ siteName: SERT8, installDate: "20270115" }]
releases:
  - { release: R1, areas: [{ releaseArea: FINANCE }] }
datasets:
  CMN.RULES:
    members:
      NAMES: { text: A, dateCreated: "20270115", timeLastModified: "083000" }
`,
  read(path) {
    const dir = dirname(path);
    const { rows, sections, warnings } = readSite(path, { dir });
    const lists = [...tables.values()].flatMap((table) => rows(table).all);
    const declared = new Declarations(sections.datasets, { dir, site: path }).read();
    return { ...sections, lists, warnings, declared };
  },
  says: { packages: [{ siteInfo: [{ installDate: "20270115" }] }], calendar: new Map([["SERT8 20270115", Infinity]]) },
  forms: {
    tabs: tabAfterColon,
    "names in capitals": upperKeys,
    "values in other letter case": retyped({
      "PARMS APL LIST": "Parms Apl List",
      "Dept: Y": "Dept: y",
      UNL: "unl",
      FRZ: "frz",
      "CMN.RULES": "cmn.rules",
      NAMES: "names",
    }),
    "true for Y": retyped({ "Dept: Y": "Dept: true" }),
    "numbers for strings": retyped({ '"': "" }),
    "dates and times with separators": retyped({ '"20270115"': "2027-01-15", '"083000"': "8:30" }),
  },
};

const callSays = { requestorDept: "001", siteInfo: [{ installDate: "20270115", fromInstallTime: "083000" }] };
const callForms = {
  "names in capitals": upperKeys,
  "numbers for strings": (text) => text.replace(/"(\d+)"/g, "$1"),
  "dates and times with separators": retyped({ 20270115: "2027-01-15", "083000": "08:30" }),
};

const call = {
  name: "call.json",
  text: `{
  "packageTitle": "Größe",
  "requestorDept": "001",
  "packageDesc": ["One", "Two"],
  "siteInfo": [{ "installDate": "20270115", "fromInstallTime": "083000" }]
}
`,
  read: readCall,
  says: callSays,
  forms: { tabs, ...callForms },
};

const packageFile = {
  name: "package.yaml",
  text: `packageTitle: Größe
requestorDept: "001"
packageDesc: |
  One
  Two
siteInfo:
  - installDate: "20270115"
    fromInstallTime: "083000"
`,
  read: readCall,
  says: callSays,
  forms: { tabs: tabAfterColon, ...callForms },
};

const members = { "sequence numbers": numbered, "sequence numbers, sent in binary": numberedBinary };

const xml = {
  name: "request.xml",
  text: `<?xml version="1.0" encoding="UTF-8"?>
<service name="PACKAGE">
  <scope name="GENERAL">
    <message name="SEARCH">
      <request>
        <packageTitle>Größe</packageTitle>
        <requestorDept>001</requestorDept>
      </request>
    </message>
  </scope>
</service>
`,
  read(path) {
    const warn = (message) => {
      throw new Error(message);
    };
    return readRequest(bytesOf(path), { label: "request.xml", warn });
  },
  says: { names: ["PACKAGE", "GENERAL", "SEARCH"], request: { requestorDept: "001" } },
  forms: { tabs, ...members, "sequence numbers in front": numberedInFront },
};

const cards = {
  name: "cards.txt",
  text: "* Adds one.\nACTION=INSERT\nPOOL=GLOBAL\nVARNAME=Notice\nVARVALUE=Größe\n",
  read(path) {
    const [{ actions, messages }] = readDecks(path, "1047", { userid: "WSER58", warn() {} });
    return { actions: actions.map((action) => ({ ...action, line: 0 })), messages };
  },
  says: { actions: [{ verb: "INSERT", name: { text: "Notice" } }], messages: [] },
  forms: {
    tabs: retyped({ "\nPOOL": "\n\tPOOL", Notice: "Notice\t" }),
    "other letter case": retyped({ "ACTION=INSERT": "action=insert", VARNAME: "VarName" }),
    ...members,
  },
};

const dataSet = {
  name: "names.txt",
  text: "ACTP Größe\n  001\t2027-01-15\n",
  read: (path) => readRecords(path, completeAttributes("CMN.RULES", {}), "1047"),
  says: ["ACTP Größe", "  001\t2027-01-15"],
  forms: {},
};

const poolExport = {
  name: "pool.jsonl",
  text: `{"format": "hllx-vpool", "version": 1}
{"pool": "GLOBAL", "name": "Notice", "length": 16, "value": "Größe"}
{"pool": "GLOBAL", "name": "Rate", "length": 4, "value": "1.50"}
`,
  async read(path) {
    const readings = await Array.fromAsync(readJsonLines(readChunks(path), detectEncoding(bytesOf(path))));
    return readings.map(({ number, entry, problem }) => {
      if (problem) throw new Error(`pool.jsonl:${number}: ${problem}`);
      return entry;
    });
  },
  says: [{ length: 16 }, { value: "1.50" }],
  // A pool comes off the mainframe as KSDS records, not as JSON.
  without: ["EBCDIC"],
  forms: {
    tabs: tabAfterColon,
    "names in capitals": upperKeys,
    "numbers for strings, and strings for numbers": retyped({ '"1.50"': "1.50", 16: '"16"' }),
  },
};

export const kinds = [config, site, call, packageFile, xml, cards, dataSet, poolExport];
