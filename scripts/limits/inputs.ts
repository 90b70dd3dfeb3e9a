// The limits on files and requests, each tried on its reader with content of the kind that users write.
import { createReadStream } from "node:fs";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { readCallData } from "../../src/cli/call-data.ts";
import { YamlFile } from "../../src/common/yaml-file.ts";
import { bundleExit } from "../../src/languages/index.ts";
import { loadConfig } from "../../src/config/load.ts";
import { readCommand } from "../../src/host/operator/commands.ts";
import { readParameters } from "../../src/server/rest/parameters.ts";
import { RecordReader } from "../../src/trace/record-reader.ts";
import { headerLine, layoutLine } from "../../src/trace/stored.ts";
import { readJsonLines } from "../../src/services/vpool/transfer/json-lines.ts";
import { readJob } from "../../src/common/jcl/index.ts";
import { parseDeck, readDecks } from "../../src/services/vpool/utility/deck.ts";
import { completeAttributes } from "../../src/services/datasets/catalog/attributes.ts";
import { stackAfterAdding } from "../../src/services/datasets/catalog/baselines.ts";
import { makeDelta } from "../../src/services/datasets/catalog/deltas.ts";
import { readRecords } from "../../src/services/datasets/catalog/files.ts";
import { loadSite } from "../../src/services/zmf/site-loader.ts";
import { siteOf } from "../../src/services/zmf/site.ts";
import { readReplies, readRequest } from "../../src/services/zmf/xml/messages.ts";
import { fileTrial, filled, folderWith, type Trial } from "./trial.ts";

const xml = { label: "a.xml", warn() {} };
const [head, tail] = ['<service name="A"><scope name="B"><message name="C">', "</message></scope></service>"];
const job = (rest: string): void =>
  void readJob(
    `//S EXEC PGM=P\n//IN DD *\n${rest}`.split("\n"),
    { name: "P", ddname: "IN", maxChars: 1e8 },
    { ...xml, userid: "A" },
  );
const request = (tags: string): void => void readRequest(`${head}<request>${tags}</request>${tail}`, xml);
const result = "<result><applName>ACTP</applName><libType>SRC</libType><libTypeDesc>Source</libTypeDesc></result>\n";
const siteRow = (i: number): string =>
  `  - siteName: S${String(i).padStart(7, "0")}\n    jesNodeName: NODE1\n    jobCard01: //JOB1 JOB (ACCT),CLASS=A\n`;
const action = "ACTION=INSERT\nPOOL=GLOBAL\nVARNAME=Name\nVARVALUE=A value of a usual length\n";

function addLevel(levels: number): void {
  const current = { records: ["a"] };
  const stack = Array.from({ length: levels - 1 }, () => makeDelta(current.records, current)).flat();
  stackAfterAdding({ current, stack, label: "BASE(A)" }, ["b"]);
}

async function readPoolLine(size: number): Promise<string | undefined> {
  const dir = folderWith({ a: '{"pool":"G","name":"A","length":1,"value":"x"}'.padEnd(size) });
  const [reading] = await Array.fromAsync(readJsonLines(createReadStream(`${dir}/a`), "utf-8"));
  return reading.problem;
}

async function readTrace(lines: string): Promise<string | undefined> {
  const warnings: string[] = [];
  const dir = folderWith({ a: headerLine("TRC00001") + lines });
  await Array.fromAsync(new RecordReader(`${dir}/a`, { warn: (message) => warnings.push(message) }).calls());
  return warnings[0];
}

const layouts = (count: number): string =>
  Array.from(
    { length: count },
    (_, i) => layoutLine({ area: "PCRE", fields: { a: { length: i } }, chains: {} }).line,
  ).join("");

// prettier-ignore
export const inputTrials: Trial[] = [
  { row: "XML request", limit: 4_000_000, says: /4,000,000/,
    attempt: (n) => void readRequest(filled(n, "<a>1</a>", `${head}<request>`, `</request>${tail}`), xml) },
  { row: "File of saved replies", limit: 16_000_000, says: /16,000,000/,
    attempt: (n) => void readReplies(filled(n, result, head, `<response/>${tail}`), xml) },
  { row: "Parameters of a `/zmfrest` request", limit: 10_000, far: 1e6, says: /10,000/,
    attempt: (n) => void readParameters({ url: "/", headers: {}, body: Buffer.from(Array(n).fill("a=1").join("&")) }, {}) },
  { row: "Syntax errors in one XML file", limit: 100_000, far: 3e6, says: /100,000/, attempt: (n) => request(`<a>${"&".repeat(n)}</a>`) },
  { row: "Depth of XML elements", limit: 32, far: 500_000, says: /32/, attempt: (n) => request("<a>".repeat(n - 4) + "</a>".repeat(n - 4)) },
  { row: "Older levels of a baseline member", limit: 999, says: /999/, attempt: addLevel },
  fileTrial("One source file of an exit", 10_000_000, "a.ts", (n) => filled(n, "count += 1;\n", "let count = 0;\n", "export default count;"),
    (path, dir) => bundleExit(path, loadConfig(dir, { optional: true }))),
  fileTrial("hllx.yaml", 1_000_000, "hllx.yaml", (n) => filled(n, "  - a\n", "rexx:\n library:\n"), (_, dir) => loadConfig(dir)),
  { ...fileTrial("Site file", 100_000_000, "site.yaml", (n) => filled(n, siteRow, "SITE GBL LIST:\n"),
    async (_, dir) => (await loadSite("site.yaml", { dir, stateDir: `${dir}/.hllx` })).close()), timeFactor: 5 },
  { row: "Copies of a value that YAML aliases make", limit: 10_000, margin: 1, says: /10,000/,
    attempt: (n) => void new YamlFile(`a: &a x\nb: [${Array(n).fill("*a").join(", ")}]`, "a.yaml") },
  { row: "Depth of unknown tags in a site file", limit: 3, far: 100_000, says: /deep/,
    attempt: (n) => void siteOf(new YamlFile(`SITE GBL LIST: [{ siteName: A, ${"a: { ".repeat(n - 1)}a: x${" }".repeat(n)}]`, "site.yaml")) },
  fileTrial("A file of a call's data, or a raw area", 16_000_000, "call.yaml",
    (n) => filled(n, `  - ${"x".repeat(72)} # ${"-".repeat(250)}\n`, "packageDesc:\n"), (path) => readCallData(builtInLayouts.PCRE, "1047", path)),
  fileTrial("A file loaded as a data set or member", 64_000_000, "a.txt", (n) => filled(n, "       MOVE A TO B.\n"),
    (path) => readRecords(path, completeAttributes("A", {}), "1047")),
  fileTrial("A CMNHLLVP deck", 64_000_000, "deck", (n) => filled(n, action.replace(/.+/g, (card) => card.padEnd(80))), (path) => readDecks(path, "1047", { userid: "A", warn() {} })),
  { row: "Statements in a JCL job, with its procedures expanded", limit: 10_000, says: /10,000/, attempt: (n) => job("//A DD DUMMY\n".repeat(n - 2)) },
  { row: "Steps in a JCL job", limit: 255, says: /255/, attempt: (n) => job("// EXEC PGM=A\n".repeat(n - 1)) },
  { row: "Symbols in a JCL job", limit: 500, says: /500/, attempt: (n) => job(Array.from({ length: n - 1 }, (_, i) => `// SET A${i}=1\n`).join("")) },
  { row: "A JCL symbol's value", limit: 255, says: /255/, attempt: (n) => job(`// SET A=(${"X,\n//  ".repeat((n - 3) >> 1)}${n % 2 ? "X" : "XX"})\n`) },
  { row: "A JCL statement's operands, or a line under `SYMBOLS`", limit: 10_000, says: /10,000/, attempt: (n) => job(`//  DD *,SYMBOLS=JCLONLY\n${"X".repeat(n)}\n`) },
  { row: "Lines in a CMNHLLVP deck", limit: 2_000_000, says: /2,000,000/, attempt: (n) => void parseDeck("*\n".repeat(n), "deck") },
  { row: "Operator command", limit: 1000, far: 100e6, says: /1,?000/, attempt: (n) => void readCommand("HT".padEnd(n)) },
  { row: "One call in a trace record", limit: 64_000_000, margin: 100, far: 300e6, says: /64,000,000/,
    attempt: (n) => readTrace(`{"a":"${"x".repeat(n)}"}\n`) },
  { row: "Layouts in a trace record", limit: 1000, says: /1,000/, attempt: (n) => readTrace(layouts(n)) },
  { row: "A line of a pool in JSON Lines", limit: 100_000, far: 100e6, says: /100,000/, attempt: readPoolLine },
];
