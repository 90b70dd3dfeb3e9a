import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { testHost } from "hllx/testing";
import { afterAll, afterEach, expect, test, vi } from "vitest";
import { readCall } from "../../src/trace/read.ts";
import { exit, writeFiles } from "../support/project.ts";

const dir = mkdtempSync(join(tmpdir(), "hllx-kit-"));
afterAll(() => rmSync(dir, { recursive: true }));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

const unknown = `const name = "PARMS APL LISTS";
  const xml = '<service name="PARMS"><scope name="APL"><message name="LISTS"><header/><request/></message></scope></service>';
  await (data.packageTitle === "xml" ? zmf.xml(xml) : zmf[data.packageTitle](name)).catch(() => {});`;
const shared = {
  "show.ts": exit("console.log(JSON.stringify(call.settings)); return { shortMsg: new Date().toISOString() };"),
  "unknown.ts": exit(unknown),
  "word.ts": 'export const word = "real";',
  "imports.ts": `import { word } from "./word.ts";\n${exit("return { shortMsg: word };")}`,
};
const exits = "exits:\n  PCRE0101: show.ts\n  PCRE0102: unknown.ts\n  PCRE0103: imports.ts\n";
writeFiles(join(dir, "old"), { ...shared, "hllx.yaml": exits });
writeFiles(dir, {
  ...shared,
  "hllx.yaml": `version: 2
settings: { a: 1, b: 1, c: 1, d: 1 }
${exits}  PCRE0104: { module: asks.ts, allow: { http: [https://example.com] } }
  PCRE0105: { module: retries.ts, allow: { http: [https://example.com] }, limits: { wallMs: 600000 } }
  PCRE0106:
    - { module: puts.ts, settings: { name: first } }
    - { module: refuses.ts, observe: true }
    - { module: puts.ts, settings: { name: last } }
environments:
  prod: { settings: { b: 2, c: 2, d: 2 } }
`,
  "puts.ts": exit(`data.packageTitle += await vpool.get("P", call.settings.name);`),
  "refuses.ts": exit(`return { proceed: false, shortMsg: "No" };`),
  "retries.ts": exit(`const get = () => fetch("https://example.com/", { signal: AbortSignal.timeout(90_000) });
    const startMs = Date.now();
    console.log((await get()).status);
    await new Promise((resolve) => setTimeout(resolve, 120_000));
    console.log(await (await get()).json(), Date.now() - startMs);
    console.log(await get().catch((error) => error.name));`),
  "asks.ts": exit(`for (let n = 0; n < 3; n++) console.log((await call.http.get("https://example.com/")).status);`),
});

test("the clock and the default data are fixed in version 2, and live in version 1", async () => {
  expect(await testHost({ dir }).call("PCRE0101")).toProceed({
    shortMsg: "2027-01-13T12:00:00.000Z",
    data: { siteInfo: [{ installDate: expect.stringMatching(/^2027-?01-?20$/) }] },
  });
  const before = Date.now();
  const { shortMsg } = await testHost({ dir: join(dir, "old") }).call("PCRE0101");
  expect(Date.parse(shortMsg)).toBeGreaterThanOrEqual(before);
  expect(Date.parse(shortMsg)).toBeLessThanOrEqual(Date.now());
});

test.each(["call", "list", "xml"])("zmf.%s of an unknown service fails a test only in version 2", async (method) => {
  const data = { packageTitle: method };
  await expect(testHost({ dir }).call("PCRE0102", data)).rejects.toThrow(
    `Did you mean PARMS APL LIST? If your ZMF has it, answer it with host.stub("zmf.${method}", …).`,
  );
  expect(await testHost({ dir: join(dir, "old") }).call("PCRE0102", data)).toProceed();
});

test("a stub can answer for an unknown service", async () => {
  const host = testHost({ dir });
  host.stub("zmf.list").returns([]);
  expect(await host.call("PCRE0102", { packageTitle: "list" })).toProceed();
});

test("vi.mock of an exit's import is an error in version 2, and a warning in version 1", async () => {
  const warn = vi.spyOn(console, "warn").mockReturnValue();
  const files = [join(dir, "word.ts"), join(dir, "old/word.ts")];
  for (const file of files) vi.doMock(file, () => ({ word: "mock" }));
  await expect(testHost({ dir }).call("PCRE0103")).rejects.toThrow("vi.mock cannot replace word.ts in imports.ts");
  expect(await testHost({ dir }).call("PCRE0101")).toProceed();
  expect(await testHost({ dir: join(dir, "old") }).call("PCRE0103")).toProceed({ shortMsg: "real" });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("vi.mock cannot replace word.ts")]]);
  for (const file of files) vi.doUnmock(file);
  expect(await testHost({ dir }).call("PCRE0103")).toProceed();
});

test("a stub gives its values in turn, and then repeats the last", async () => {
  const host = testHost({ dir });
  host.stub("http.request").returns({ status: 429 }, { status: 200 });
  expect((await host.call("PCRE0104")).output).toEqual(["429", "200", "200"]);
  host.stubOnce("http.request").returns({ status: 500 }, { status: 503 });
  expect((await host.call("PCRE0104")).output).toEqual(["500", "503", "200"]);
});

test("settings come from the file, the environment, the host and the call, in that order", async () => {
  const host = testHost({ dir, environment: "prod", settings: { c: 3, d: 3 } });
  const settingsOf = async (calling) => JSON.parse((await calling).output[0]);
  expect(await settingsOf(host.call("PCRE0101", {}, { settings: { d: 4 } }))).toEqual({ a: 1, b: 2, c: 3, d: 4 });
  expect(await settingsOf(host.call("PCRE0101"))).toEqual({ a: 1, b: 2, c: 3, d: 3 });
  expect(await settingsOf(testHost({ dir }).call("PCRE0101"))).toEqual({ a: 1, b: 1, c: 1, d: 1 });
  expect(() => testHost({ dir, environment: "prd" })).toThrow("prod");
});

test("a list runs in order and shares the stubs, and an observer decides only when it is called alone", async () => {
  const host = testHost({ dir });
  host.stubOnce("vpool.get").returns("1", "2");
  const result = await host.call("PCRE0106", { packageTitle: "T" });
  expect(result).toProceed({ data: { packageTitle: "T12" } });
  expect(result.requests.map(({ args }) => args[1])).toEqual(["first", "last"]);
  expect(result.exits.map(({ outcome }) => outcome)).toEqual(["proceed", "refused", "proceed"]);
  expect(await host.call("PCRE0106", {}, { module: "refuses.ts" })).toRefuse({ shortMsg: "No" });
});

test("stubs serve fetch, and neither a wait nor a timeout takes real time", async () => {
  const host = testHost({ dir });
  host.stubOnce("http.request", "GET").returns({ status: 429 }, { json: { id: 7 } });
  host.stub("http").hangs();
  expect(await host.call("PCRE0105")).toProceed({ output: ["429", "{ id: 7 } 120000", "TimeoutError"] });
});

test("HLLX_TRACE writes the call to the project's trace, and names its page", async () => {
  vi.stubEnv("HLLX_TRACE", "1");
  const log = vi.spyOn(console, "log").mockReturnValue();
  const { trace } = await testHost({ dir }).call("PCRE0101", { packageTitle: "Traced" });
  expect((await readCall(trace, { dir })).input.packageTitle).toBe("Traced");
  const page = fileURLToPath(/file:\S+/.exec(log.mock.calls[0][0])[0]);
  expect(readFileSync(page, "utf8")).toContain(trace);
});

test("a day that does not exist is refused", () => {
  expect(() => testHost({ dir, now: "2027-02-30T08:00Z" })).toThrow("is not a time");
});
