// `hllx call` and `hllx zmf import` with a site file of 10 MB, or of HLLX_BENCH_SITE_MB, against a small one.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hllxFor } from "../installed.ts";
import { figure, percentile, ratio, scratch } from "../measure.ts";

const megabytes = Number(process.env.HLLX_BENCH_SITE_MB ?? 10);
const digits = (n: number, width: number, radix = 10): string => n.toString(radix).toUpperCase().padStart(width, "0");
const application = (i: number): string => `A${digits(Math.floor(i / 100), 3, 36)}`;

function repeated(bytes: number, row: (i: number) => string): string {
  const rows = [];
  for (let size = 0; size < bytes; size += rows.at(-1)?.length ?? 0) rows.push(row(rows.length));
  return rows.join("");
}

const libraryType = (i: number): string =>
  `  - applName: ${application(i)}\n    libType: T${digits(i % 100, 2)}\n    libTypeDesc: Library type number ${i}\n    likeType: 1\n`;
const change = (i: number): string =>
  `  - { package: ${application(i)}${digits(i + 1, 6)}, packageTitle: Change number ${i}, workChangeRequest: WR${i} }\n`;
const dataSet = (i: number): string =>
  `  CMN.LIB${i}:\n    members:\n      RULES: |\n${"        A RECORD OF THIS MEMBER\n".repeat(20)}`;
const result = (i: number): string =>
  `<result>\n <applName>${application(i)}</applName>\n <libType>N${digits(i % 100, 2)}</libType>\n <libTypeDesc>Library type number ${i}</libTypeDesc>\n <likeType>1</likeType>\n</result>\n`;

function project(bytes: number): string {
  return scratch({
    "hllx.yaml": "exits: { PCRE0101: exit.ts }\nzmf: { site: site.yaml }",
    "exit.ts": `export default async function ({ zmf }) {
        const types = await zmf.list("LIBTYPE APL LIST", { applName: "A000*", libType: "T01" });
        const packages = await zmf.list("PACKAGE GENERAL SEARCH", { package: "A000000001" });
        const members = await zmf.list("DSS SERVICE LIST", { mvsLib: "CMN.LIB0" });
        if ([types, packages, members].some((rows) => rows.length !== 1)) throw new Error("a row is missing");
      }`,
    "site.yaml": [
      `LIBTYPE APL LIST:\n${repeated(bytes * 0.7, libraryType)}`,
      `packages:\n${repeated(bytes * 0.2, change)}`,
      `datasets:\n${repeated(bytes * 0.099, dataSet)}`,
    ].join(""),
  });
}

const tools = scratch({
  "usage.cjs": `if (require("worker_threads").isMainThread)
    process.on("exit", () => require("fs").writeFileSync(__dirname + "/usage.json", JSON.stringify(process.resourceUsage())));`,
});
const { command } = hllxFor(tools);

/** What the command's own process used, with its threads. The address space does not read the site file. */
function run(dir: string, ...args: string[]): { cpuMs: number; mb: number } {
  const node = ["--require", join(tools, "usage.cjs"), command];
  const { status, stdout, stderr } = spawnSync(process.execPath, [...node, ...args], { cwd: dir, encoding: "utf8" });
  assert.equal(status, 0, stdout + stderr);
  const usage = JSON.parse(readFileSync(join(tools, "usage.json"), "utf8")) as NodeJS.ResourceUsage;
  return { cpuMs: (usage.userCPUTime + usage.systemCPUTime) / 1000, mb: usage.maxRSS / 1024 };
}

function show(label: string, { cpuMs, mb }: ReturnType<typeof run>): void {
  figure(`${label}, CPU time`, cpuMs, "ms");
  figure(`${label}, peak memory`, mb, "MB");
}

const [small, large] = [project(5000), project(megabytes * 1e6)];
const call = (dir: string): ReturnType<typeof run> => run(dir, "call", "PCRE0101");
call(small);
show(`The first call with ${megabytes} MB`, call(large));
const rounds = Array.from({ length: 5 }, () => ({ small: call(small), large: call(large) }));
const median = (size: "small" | "large", what: "cpuMs" | "mb"): number =>
  percentile(
    rounds.map((round) => round[size][what]),
    0.5,
  );
show("A repeated call", { cpuMs: median("large", "cpuMs"), mb: median("large", "mb") });
ratio("Its CPU time against a small site file's", median("large", "cpuMs") / median("small", "cpuMs"), { atMost: 1.5 });

const replies = join(tools, "replies.xml");
const reply = (bytes: number): string =>
  `<service name="LIBTYPE"><scope name="APL"><message name="LIST">${repeated(bytes, result)}<response/></message></scope></service>`;
writeFileSync(replies, reply(1e7));
show("Importing 10 MB of replies", run(small, "zmf", "import", replies));
writeFileSync(replies, reply(1000));
show(`Importing a few rows into ${megabytes} MB`, run(large, "zmf", "import", replies));
