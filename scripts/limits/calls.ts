// The limits that an exit meets.
import { complaintsOf, inExit, inRexxExit } from "./sandbox.ts";
import type { Trial } from "./trial.ts";

function exitTrial(row: string, limit: number, says: RegExp, code: string, more: Partial<Trial> = {}): Trial {
  return { row, limit, says, attempt: inExit(code), ...more };
}

const member = "A data set or member that an exit writes";
const write = (records: string): string =>
  `await datasets.allocate("T.A", { recordFormat: "VB", recordLength: 2000 }); await datasets.write("T.A", ${records});`;
const series = "WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s WHERE i < ?) SELECT i FROM s";
const names = "Pool name; variable name";
const dataSetNames = "Data set name; member name";
const statement = "SQL statement; its parameters";
const headers = "URL; request headers together";
const allocate = `"ALLOC FI(OUT) DA('T.R"n"') NEW REUSE"`;

// prettier-ignore
export const callTrials: Trial[] = [
  exitTrial("Console output", 20_000, /output/i, `for (let i = 0; i < n; i++) console.log("x");`),
  exitTrial("Console output", 2_000_000, /output/i, `console.log(x(n));`, { margin: 10 }),
  exitTrial("Blocks in a chain", 50_000, /50,000/, `data.packageDesc.clear(); for (let i = 0; i < n; i++) data.packageDesc.append("x");`, { kind: "returned" }),
  { row: "Blocks in a chain", kind: "input", limit: 50_000, says: /50,000/,
    attempt: (size) => complaintsOf("PCRE0102", { packageDesc: Array(size).fill("x") }) },
  // The service itself refuses a request this large, so only the gate's refusal counts.
  exitTrial("One service request", 16_000_000, /^SERVICE_LIMIT/, `await vpool.get(x(n), "A").catch(() => {});`,
    { margin: 100, far: 100e6 }),
  exitTrial("All requests and replies", 128_000_000, /^SERVICE_LIMIT/,
    `for (let i = 0; i < n / 1e6; i++) await vpool.get(x(1e6), "A").catch(() => {});`, { margin: 1e6 }),
  exitTrial("A key given to `crypto.subtle.importKey`", 2500, /DataError: .*2,500/,
    `await crypto.subtle.importKey("raw", new Uint8Array(n), { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);`, { far: 1e6 }),
  exitTrial("One `crypto.getRandomValues`", 65_536, /QuotaExceededError: .*65,?536/, `crypto.getRandomValues(new Uint8Array(n));`, { far: 100e6 }),

  exitTrial(names, 8, /RC 8: .*8/, `await vpool.define(x(n), "A", 1);`, { far: 1e6 }),
  exitTrial(names, 16, /RC 8: .*16/, `await vpool.define("G", x(n), 1);`, { far: 1e6 }),
  exitTrial("Variable value", 4070, /RC 8: .*4,?070/, `await vpool.define("G", "V", 4070); await vpool.put("G", "V", x(n));`,
    { far: 10e6 }),
  exitTrial(dataSetNames, 44, /RC 8: .*44/, `await datasets.exists("T" + ".ABCDEF".repeat(6) + x(n - 43));`, { far: 1e6 }),
  exitTrial(dataSetNames, 8, /RC 8: .*8/, `await datasets.exists("T.L(" + x(n) + ")");`, { far: 1e6 }),
  exitTrial("Record length, block size", 32_760, /RC 8: .*32,?760/,
    `await datasets.allocate("T.B" + n, { recordFormat: "FB", recordLength: n, blockSize: n });`),
  exitTrial(member, 100_000, /RC 8: .*100,000/, write(`Array(n).fill("x")`)),
  exitTrial(member, 8_000_000, /RC 8: .*8,000,000/, write(`Array(n / 1000).fill(x(1000))`), { margin: 10_000, far: 15e6 }),
  exitTrial("Components in one checkout or check-in", 1000, /limit is 1,000/,
    `const reply = await zmf.call("CMPONENT SERVICE CHECKOUT", { package: "ACTP000001", componentType: "SRC", component: Array.from({ length: n }, (_, i) => "M" + i) });
    if (reply.returnCode !== "00") throw new Error(reply.message);`),
  { row: "Records in one EXECIO DISKW", limit: 100_000, says: /RC 20: .*100,?000/, far: 999_999,
    attempt: inRexxExit(`${allocate}; r. = 'x'; "EXECIO" n "DISKW OUT (STEM R. FINIS"`) },
  { row: "Lines in a stem of CMNURIRX", limit: 100_000, says: /100,000/, far: 999_999_999,
    attempt: inRexxExit(`s. = '*'; s.0 = n; s.1 = 'Server='origin; stem = 'S.'; address LINKMVS "CMNURIRX stem"`) },
  { row: "The operands of ALLOC, FREE, DELETE or LISTDS", limit: 32_767, says: /32,?767/, far: 10e6,
    attempt: inRexxExit(`"ALLOC" left("FI(A) DA('T.O')", n - 3) || "NEW"`) },
  { row: "Entries in an SQLDA of DSNREXX", limit: 10_000, says: /10,000/, far: 999_999_999,
    attempt: inRexxExit(`d. = 1; d.sqld = n; s = 'SELECT 1 IN (?'copies(',?', min(n, 10000) - 1)')'; address DSNREXX 'CONNECT db'
      address DSNREXX 'EXECSQL PREPARE S1 FROM :s'; address DSNREXX 'EXECSQL OPEN C1 USING DESCRIPTOR :d'
      if sqlcode <> 0 then do; proceed = 'NO'; longMsg = sqlcode sqlerrmc; end`) },
  exitTrial("Runs of a transaction's function after conflicts", 50, /run 50 /,
    `let runs = 0; await sql.transaction("db", () => { if (++runs < n) throw new Error("run " + runs + " (SQLSTATE 40001)"); });`),
  exitTrial(statement, 100_000, /RC 8: .*100,000/, `await sql.query("db", "SELECT 1 --".padEnd(n, "x"));`),
  exitTrial(statement, 10_000, /RC 8: .*10,000/,
    `await sql.query("db", "SELECT 1 IN (" + Array(n).fill("?") + ")", Array(n).fill(1));`, { far: 40_000 }),
  exitTrial("Result of an SQL statement", 10_000, /RC 8: .*10,000/, `await sql.query("db", "${series}", [n]);`, { far: 1e9 }),
  exitTrial("Result of an SQL statement", 4_000_000, /RC 8: .*4,000,000/,
    `await sql.query("db", "SELECT hex(zeroblob(?)) AS a", [n / 2]);`, { margin: 100, far: 15e6 }),
  exitTrial("Memory of an SQLite statement; one value", 16_000_000, /RC 8: .*16,000,000/,
    `await sql.query("db", "SELECT length(randomblob(?)) AS a", [n]);`, { margin: 100, far: 900e6 }),

  exitTrial("Response body, decompressed", 1_000_000, /RC 8: .*1,000,000/, `await http.get(origin + "/bytes/" + n);`, { far: 100e6 }),
  exitTrial("Redirects", 5, /RC 8: .*redirect/, `await http.get(origin + "/hops/" + n);`),
  exitTrial("Content codings of one response", 5, /RC 8: .*5 times/, `await http.get(origin + "/codings/" + n);`),
  exitTrial("Request body", 8_000_000, /RC 12: .*8,000,000/, `await http.post(origin, { body: x(n) });`, { far: 15e6 }),
  exitTrial(headers, 16_000, /RC 12: .*16,000/, `await http.get((origin + "/").padEnd(n, "x"));`, { kind: "URL" }),
  exitTrial(headers, 16_000, /RC 12: .*16,000/, `await http.get(origin, { headers: { a: x(n) } });`, { kind: "headers", margin: 100 }),
];
