import { expect, test } from "vitest";
import { ebcdic } from "../../src/common/code-pages.ts";
import { folder, hllx } from "../support/project.ts";

const config = `exits: {}
zmf: { site: site.yaml }
security:
  SITE:
    HLLX.VPOOL: { update: [WSER58] }`;
const project = (files) =>
  folder({ "hllx.yaml": config, "site.yaml": "PARMS APL LIST: [{ applName: ACTP, applDesc: Payables }]", ...files });

const xmlStep = (name, request) => `//${name} EXEC PGM=SERXMLBC
//XMLOUT DD SYSOUT=*
//XMLIN DD *
<service name="PARMS"><scope name="APL"><message name="LIST">
<request>${request}</request>
</message></scope></service>
/*
`;
const good = xmlStep("GOOD", "<applName>ACTP</applName>");
const records = (job) => job.replace(/.*\n/g, (line) => line.trimEnd().padEnd(72) + "00000100");

test.each([
  ["text", (job) => job],
  ["numbered EBCDIC records", (job) => ebcdic("1047").encode(records(job))],
])("xml runs each step of a job in %s, and ends with the highest return code", async (_, save) => {
  const cwd = project({ job: save(`//J JOB 1\n${xmlStep("NONE", "<applName>NONE</applName>")}${good}`) });
  const run = await hllx(["xml", "job"], { cwd });
  expect(run).toMatchObject({ status: 8, stderr: "" });
  expect(run.stdout).toMatch(/>08<[^]*Payables/);
});

test("broken XML in a later step is found first, at its line of the job", async () => {
  const cwd = project({ job: good + xmlStep("BAD", "<") });
  const run = await hllx(["xml", "job"], { cwd });
  expect(run).toMatchObject({ status: 12, stdout: "", stderr: expect.stringContaining("job:12:10: ") });
  const one = await hllx(["xml", "job", "--step", "good", "--json"], { cwd });
  expect(JSON.parse(one.stdout).results).toMatchObject([{ applDesc: "Payables" }]);
});

test("vpool run takes the class from PARM and the user from the job, unless options give them", async () => {
  const job = `//J JOB 1,USER=WSER58
//ADD EXEC PGM=CMNHLLVP,
//    PARM=SITE
//SYSIN DD *
ACTION=INSERT
POOL=A
VARNAME=B
${"VARVALUE=".padEnd(71, "x")}+
yz
//SHOW EXEC PGM=CMNHLLVP,PARM='SITE'
//SYSIN DD *
ACTION=LIST
POOL=*
VARNAME=*
`;
  const cwd = project({ job, bad: job.replace("LIST", "LSIT") });
  const [bad, denied] = await Promise.all([
    hllx(["vpool", "run", "bad"], { cwd }),
    hllx(["vpool", "run", "job", "--class", "OTHER", "--user", "YOU"], { cwd }),
  ]);
  expect(bad).toMatchObject({ status: 12, stderr: expect.stringContaining("bad:12: ") });
  expect(denied.stderr).toContain("User YOU needs UPDATE access to HLLX.VPOOL in class OTHER");
  const run = await hllx(["vpool", "run", "job"], { cwd });
  expect(run).toMatchObject({ status: 0, stderr: "" });
  expect(run.stdout.split("step SHOW\n    12  ACTION=LIST")[1]).toContain(`${"x".repeat(62)}yz`);
});

test("vpool import says once that a file is CSV, and what it wants", async () => {
  const cwd = project({ "pool.csv": "pool,name,length,value\r\nA,B,5,hello\r\n" });
  const run = await hllx(["vpool", "import", "pool.csv", "--class", "SITE", "--user", "WSER58"], { cwd });
  expect(run).toMatchObject({ status: 12, stderr: expect.stringMatching(/^pool.csv:1: This is CSV.*JSON Lines/) });
  expect(run.stderr).not.toContain("pool.csv:2");
});
