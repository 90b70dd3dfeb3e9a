import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { loadConfig } from "../../../../src/config/load.ts";
import { openHost } from "../../../../src/host/host.ts";
import { httpServer } from "../../../support/http-server.ts";
import { hllxHere } from "../../../support/in-process.ts";
import { exit, folder, writeFiles } from "../../../support/project.ts";

const password = "Pa55/w0rd";
const token = btoa(`HLLXSRV:${password}`);
const done = { returnCode: "00", reasonCode: "8700", message: "CMN8700I - LIST service completed" };
const json = (body) => (response) => response.end(JSON.stringify({ ...done, ...body }));
const status = (code, headers) => (response) => response.writeHead(code, headers).end(`<html>${password}</html>`);
const drop = (response) => response.destroy();
const freeze = ["PACKAGE SERVICE FREEZE", { package: "ACTP000001" }];

beforeEach(() => void vi.stubEnv("HLLX_ZMF_USER", "HLLXSRV").stubEnv("HLLX_ZMF_PASSWORD", password));
afterEach(() => void vi.unstubAllEnvs());

/** A host whose remote ZMF gives these answers in turn, and the last of them from then on. */
async function standIn(answers, { zmf = "", yaml = "", files = {} } = {}) {
  const server = await httpServer((response, request) =>
    (answers.length > 1 ? answers.shift() : answers[0])(response, request),
  );
  onTestFinished(server.close);
  const dir = folder({ "hllx.yaml": `zmf: { url: "${server.origin}", ${zmf} }\n${yaml}`, ...files });
  const host = await openHost({ dir, lazy: true });
  onTestFinished(() => host.close());
  const send = (name = "REASONS SERVICE LIST", request = {}) => host.sendService(name, request, { userid: "WSER58" });
  return { dir, host, send, server, requests: server.requests };
}

test("A list is a GET with Basic credentials, and its numbers and labelled codes come back as XML has them", async () => {
  const row = {
    packageId: 7,
    packageStatus: "6 - Development",
    packageTitle: "6 - Development",
    createMethod: "1 - Long",
    timeCreated: 91500,
    tempChangeDuration: 0,
    packageDesc: "one line  ",
    requestorName: "",
    siteInfo: { installDate: 20300101, fromInstallTime: 0 },
    auditCount: 3,
  };
  const { send, requests } = await standIn([json({ returnCode: 0, result: [row] })]);
  const reply = await send("PACKAGE GENERAL SEARCH", { package: "APP *", approver: "A&B" });
  expect(requests).toMatchObject([
    {
      method: "GET",
      url: "/zmfrest/package/search?package=APP+*&approver=A%26B",
      headers: { authorization: `Basic ${token}` },
    },
  ]);
  expect(reply).toMatchObject({ ...done, warnings: [expect.stringMatching(/approver .* left to the remote ZMF/)] });
  expect(reply.results).toEqual([
    {
      packageId: "000007",
      packageStatus: "6",
      packageTitle: "6 - Development",
      createMethod: "1",
      timeCreated: "091500",
      tempChangeDuration: "0",
      packageDesc: ["one line"],
      siteInfo: [{ installDate: "20300101", fromInstallTime: "000000" }],
      auditCount: "3",
    },
  ]);
});

test("A list is tried again after a connection that drops in mid-answer and after a 503", async () => {
  const half = (response) => response.writeHead(200, { "content-length": 99 }).write("{", () => drop(response));
  const { send, requests } = await standIn([half, status(503), json({ result: [{ reasonCode: "010" }] })]);
  expect((await send()).results).toEqual([{ reasonCode: "010" }]);
  expect(requests).toHaveLength(3);
});

test("A list is given up after three tries", async () => {
  const { send, requests } = await standIn([drop]);
  expect(await send()).toMatchObject({ returnCode: "12", message: expect.stringMatching(/^HLX0402E/) });
  expect(requests).toHaveLength(3);
});

test.each([
  ["a freeze whose connection drops", freeze, drop],
  ["a freeze that gets a 504", freeze, status(504)],
  ["the release test, though it is a GET", ["RLSMRLSE DETAIL TEST", { release: "R1" }], drop],
])("What may change something is sent once, and said to be in doubt: %s", async (_, request, answer) => {
  const { send, requests } = await standIn([answer, json()]);
  expect(await send(...request)).toMatchObject({
    returnCode: "12",
    message: expect.stringContaining("may have been carried out"),
  });
  expect(requests).toHaveLength(1);
});

test.each([
  ["never answers", () => {}],
  ["stops in mid-answer", (response) => response.write("{")],
])("The deadline ends a request to a server that %s", async (_, answer) => {
  const { send } = await standIn([answer], { zmf: "timeoutMs: 100" });
  expect((await send()).message).toMatch(/^HLX0403E - .* within 100 ms/);
});

test.each([
  ["a login page", status(200), /^HLX0405E .* an HTML page/],
  ["an error page", status(500), /^HLX0404E .* HTTP 500/],
  ["a refused login", status(401), /^HLX0401E .* HLLX_ZMF_PASSWORD/],
  ["a wait beyond the deadline", status(503, { "retry-after": "60" }), /^HLX0404E .* HTTP 503/],
  ["nothing", (response) => response.end(), /^HLX0405E .* an empty body/],
  ["other JSON", (response) => response.end("{}"), /^HLX0405E .* no returnCode/],
  ["rows that are no rows", json({ result: ["x"] }), /^HLX0405E .* wrong shape/],
  [
    "too much, compressed",
    (response) => response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(" ".repeat(100_000))),
    /^HLX0406E .* over 1,000 bytes/,
  ],
])("An answer of %s gives return code 12 at the first try, and is not quoted", async (_, answer, message) => {
  const { send, requests } = await standIn([answer], { zmf: "maxResponseBytes: 1000" });
  const reply = await send();
  expect(reply).toMatchObject({ returnCode: "12", results: [], message: expect.stringMatching(message) });
  expect(reply.message).not.toMatch(/<html>|Pa55|\[secret]/);
  expect(requests).toHaveLength(1);
});

test("A refused password is not sent again until RELOAD, a new password or the end of the pause", async () => {
  const { host, send, requests } = await standIn([status(401)]);
  const sentByTwoMore = async () => {
    const before = requests.length;
    await send();
    expect((await send()).message).toMatch(/^HLX0401E .* nothing is sent for another 15 min/);
    return requests.length - before;
  };
  expect([await sentByTwoMore(), await sentByTwoMore()]).toEqual([1, 0]);
  await host.command("RELOAD");
  expect(await sentByTwoMore()).toBe(1);
  vi.stubEnv("HLLX_ZMF_PASSWORD", "another");
  expect(await sentByTwoMore()).toBe(1);
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 15 * 60_000);
  onTestFinished(() => clock.mockRestore());
  expect(await sentByTwoMore()).toBe(1);
});

test("A redirect is not followed", async () => {
  const other = await httpServer();
  onTestFinished(other.close);
  const { send } = await standIn([status(307, { location: other.origin })]);
  expect((await send()).message).toMatch(/^HLX0404E .* redirect/);
  expect(other.connections()).toBe(0);
});

test("Nothing is sent without a password, for a wrong request, or for a caller without access", async () => {
  const { send, requests } = await standIn([json()], { yaml: "security: { $CHGMAN: { ACTP: { read: [WSER58] } } }" });
  expect((await send(...freeze)).message).toMatch(/^HLX0100E - WSER58 has no UPDATE access/);
  expect((await send("PACKAGE SERVICE FREEZE")).message).toBe("HLX0002E - package is required.");
  vi.stubEnv("HLLX_ZMF_PASSWORD", "");
  expect((await send()).message).toMatch(/HLLX_ZMF_PASSWORD, which is not set/);
  expect(requests).toEqual([]);
});

test("A search leaves out the applications that its caller may not read", async () => {
  const result = ["ACTP", "COMM"].map((applName) => ({ applName, package: `${applName}000001` }));
  const { send, requests } = await standIn([json({ result })], {
    yaml: "security: { $CHGMAN: { ACTP: { read: [OTHER] } } }",
  });
  const { results } = await send("PACKAGE GENERAL SEARCH", { includeInResult: "package" });
  expect(results).toEqual([{ package: "COMM000001" }]);
  expect(requests[0].url).toContain("includeInResult=applName");
});

test("An echoed password reaches no exit, trace or log, and neither live replay nor the test kit sends anything", async () => {
  const echo = json({ message: `Logged on with ${password}`, result: [{ applName: "ACTP", applDesc: token }] });
  const { dir, host, requests } = await standIn([echo], {
    zmf: "site: site.yaml",
    yaml: "exits: { PCRE0101: exit.ts }",
    files: {
      "site.yaml": "PARMS APL LIST: [{ applName: ACTP, applDesc: From the site file }]",
      "exit.ts": exit(`const { message, results } = await zmf.call("PARMS APL LIST", {});
        await zmf.call("PACKAGE SERVICE FREEZE", { package: "ACTP000001" });
        console.log(message, results[0].applDesc);`),
    },
  });
  await host.command("HT,Y");
  expect((await host.call("PCRE0101", {})).output).toEqual(["Logged on with [secret] [secret]"]);
  await host.close();
  const read = (name) => readFileSync(join(dir, "trace", name), "utf8");
  for (const name of ["TRC00001", "HLLXMSG"]) expect(read(name)).toContain("Logged on with [secret]");
  const written = readdirSync(join(dir, "trace")).map(read).join();
  for (const secret of [password, token]) expect(written).not.toContain(secret);

  writeFiles(dir, {
    "exit.ts": exit(`console.log((await zmf.list("PARMS APL LIST", { applName: "A*" }))[0].applDesc);`),
  });
  const { stdout } = await hllxHere(["trace", "replay", "TRC00001", "--live"], { cwd: dir });
  expect(stdout).toContain("From the site file");
  const { testHost } = await import("../../../../src/testing/index.ts");
  const kit = await testHost({ dir });
  expect((await kit.call("PCRE0101", {})).output).toEqual(["From the site file"]);
  expect(requests).toHaveLength(2);
});

test("No panel exit runs for a package that the remote ZMF cannot be asked about", async () => {
  const { host } = await standIn([status(401)]);
  expect(await host.createPackage({})).toMatchObject({ outcome: "rejected", steps: [], reply: { returnCode: "12" } });
});

test("A password in the url is refused without being repeated, and plain http off the machine is warned of", () => {
  const load = (url) => loadConfig(folder({ "hllx.yaml": `zmf:\n  url: ${url}` }));
  expect(() => load("https://me:hunter2@zmf.example.com")).toThrow(/^(?!.*hunter2)hllx.yaml:2.*HLLX_ZMF_PASSWORD/s);
  expect(() => load("zmf.example.com:8080")).toThrow(/hllx.yaml:2.*should be an address/);
  expect(load("http://zmf.example.com/zmfrest").warnings).toEqual([expect.stringContaining("unencrypted")]);
  expect(load("https://zmf.example.com/zmfrest/").warnings).toEqual([]);
});
