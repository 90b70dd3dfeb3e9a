// Trials that need an exit. All share one host, whose two exits hold the code of every such trial.
import { DatabaseSync } from "node:sqlite";
import { gzipSync } from "node:zlib";
import { openHost, type OpenHost } from "../../src/host/host.ts";
import { httpServer } from "../../test/support/http-server.ts";
import { folderWith } from "./trial.ts";

const typeScriptCases: string[] = [];
const rexxCases: string[] = [];
let opened: Promise<{ host: OpenHost; server: Awaited<ReturnType<typeof httpServer>> }> | undefined;

async function open() {
  const server = await httpServer((response, { url }) => {
    const [, what, count] = url.split("/");
    if (what === "hops" && count !== "0") response.writeHead(302, { location: `/hops/${count - 1}` });
    if (what === "codings") {
      const codings = Array<string>(Number(count)).fill("gzip");
      response.setHeader("content-encoding", codings.join());
      return response.end(codings.reduce((body) => gzipSync(body), Buffer.from("x")));
    }
    response.end(what === "bytes" ? Buffer.alloc(Number(count), "x") : "");
  });
  const allow = `{ datasets: { write: [T.*] }, sql: { write: [db] }, http: ["${server.origin}"] }`;
  const dir = folderWith({
    "hllx.yaml": `limits: { cpuMs: 30000, wallMs: 600000, memoryMb: 512 }
sql: { db: { sqlite: a.db } }
zmf: { site: site.yaml }
exits:
  PCRE0101: { module: a.ts, allow: ${allow} }
  PCRE0102: { module: a.rexx, allow: ${allow} }`,
    "site.yaml": `PARMS APL LIST: [{ applName: ACTP }]
packages: [{ package: ACTP000001 }]
datasets:
  ACTP.BASE.SRC:
    baseline: { applName: ACTP, libType: SRC }
    members: { ${Array.from({ length: 1000 }, (_, i) => `M${i}: { text: a }`).join(", ")} }`,
    "a.ts": `import { defineExit } from "hllx/exit";
export default defineExit("PCRE", async ({ data, zmf, vpool, datasets, sql, http }) => {
  const [index, n] = data.packageTitle.split(" ").map(Number);
  const origin = "${server.origin}";
  const x = (length) => "x".repeat(length);
  const cases = [${typeScriptCases.map((code) => `async () => { ${code} }`).join(",\n")}];
  return cases[index]().catch((error) => {
    throw error.rc ? new Error("RC " + error.rc + ": " + error.message) : error;
  });
});`,
    "a.rexx": `/* REXX */ parse var packageTitle index n; origin = "${server.origin}"
${rexxCases.map((code, index) => `if index = ${index} then do; ${code}; end`).join("\n")}
exit 0`,
  });
  new DatabaseSync(`${dir}/a.db`).exec("CREATE TABLE t (a)");
  return { host: await openHost({ dir }), server };
}

export const sharedHost = async (): Promise<OpenHost> => (await (opened ??= open())).host;

export async function closeSharedHost(): Promise<void> {
  const { host, server } = (await opened) ?? {};
  await Promise.all([host?.close(), server?.close()]);
}

/** A call's failure, or else its message and warnings. */
export async function complaintsOf(point: string, data: unknown): Promise<string> {
  const { failure, longMsg, warnings } = await (await sharedHost()).call(point, data);
  return failure ? `${failure.code}: ${failure.message}` : [longMsg, ...warnings].join(" ").trim();
}

function attemptOf(point: string, cases: string[], code: string): (size: number) => Promise<string> {
  const index = cases.push(code) - 1;
  return (size) => complaintsOf(point, { packageTitle: `${index} ${size}` });
}

/** An attempt that runs this code in an exit, where `n` is the size and `x(n)` is a text of that length. */
export const inExit = (code: string) => attemptOf("PCRE0101", typeScriptCases, code);
export const inRexxExit = (code: string) => attemptOf("PCRE0102", rexxCases, code);
