import { join } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { openHost } from "../../../src/host/host.ts";
import { importReplies } from "../../../src/services/zmf/import/index.ts";
import { loadSite } from "../../../src/services/zmf/site-loader.ts";
import { readSite } from "../../../src/services/zmf/site.ts";
import { untypedTable } from "../../../src/services/zmf/untyped.ts";
import { httpServer } from "../../support/http-server.ts";
import { exit, folder } from "../../support/project.ts";
import { zmfOn } from "./support.ts";

const history = "CMPONENT HISTORY LIST";
const envelope = (body) =>
  `<service name="CMPONENT"><scope name="HISTORY"><message name="LIST">${body}</message></scope></service>`;
const site = `${history}:
  - { package: ACTP000001, component: PAY1, version: 01 }
  - { package: ACTP000002, component: PAY2 }
  - { package: PAYR000001, component: TAX1 }
`;
const security = "security: { $CHGMAN: { PAYR: { read: [ANNA] } } }\n";

async function hostAt(files) {
  const host = await openHost({ dir: folder(files), lazy: true });
  onTestFinished(() => host.close());
  return host;
}

describe("in the local ZMF", () => {
  test.each([
    [{}, ["PAY1", "PAY2", "TAX1"]],
    [{ package: "ACTP*", component: "PAY?" }, ["PAY1", "PAY2"]],
    [{ component: ["PAY2", "TAX1"] }, ["PAY2", "TAX1"]],
    [{ COMPONENT: "TAX1", version: "" }, ["TAX1"]],
    [{ version: "01" }, ["PAY1"]],
    [{ component: "PAY" }, []],
  ])("the site file's rows are filtered by %j", async (request, components) => {
    const { zmf, caller } = zmfOn(site);
    const { results, reasonCode } = await zmf.call(history, request, caller);
    expect(results.map((row) => row.component)).toEqual(components);
    expect(reasonCode).toBe(components.length > 0 ? "8700" : "6504");
  });

  test("a tag that no row has gives RC 04 and a warning", async () => {
    const { send, warnings, logged } = zmfOn(site);
    const { text, returnCode } = await send(envelope("<request><component>TAX1</component><form>Y</form></request>"));
    expect([returnCode, text.match(/<result>/g).length, logged]).toEqual(["04", 1, []]);
    expect(warnings).toEqual([`No row of ${history} has form, so the list is not filtered by that.`]);
  });

  test("a user gets only the rows of applications that they may read", async () => {
    const host = await hostAt({ "hllx.yaml": `zmf: { site: site.yaml }\n${security}`, "site.yaml": site });
    const list = (userid, request = {}) => host.sendService(history, request, { userid });
    expect((await list("ANNA")).results).toHaveLength(3);
    expect((await list("BERT", { includeInResult: "component" })).results).toEqual([
      { component: "PAY1" },
      { component: "PAY2" },
    ]);
    expect((await list("BERT", { package: "PAYR000001" })).message).toContain("no READ access");
  });

  test.each([
    ["SITE PKG LIST", /hllx does not have the service SITE PKG LIST\. Put its rows in the site file, [^?]*$/],
    ["PACKAGE SERVICE CLOSE", /hllx does not have .* Only a remote ZMF can run it\.$/],
    ["PARMS APP LIST", /Did you mean PARMS APL LIST\?$/],
    ["constructor", /is not a service that is known here\.$/],
  ])("%s is named as lacking, and only a typing error gets a suggestion", async (name, message) => {
    const { zmf, caller } = zmfOn(site);
    expect((await zmf.call(name, {}, caller)).message).toMatch(message);
  });

  test("a misspelt list in the site file is still an error", () => {
    expect(() => zmfOn("PARMS APP LIST: []")).toThrow("Did you mean PARMS APL LIST?");
  });

  test("a large site file keeps the rows in its copy", async () => {
    const dir = folder({ "site.yaml": `${site}# ${"x".repeat(100_000)}\n` });
    const loaded = await loadSite("site.yaml", { dir, stateDir: join(dir, ".hllx") });
    onTestFinished(() => loaded.close());
    expect(loaded.untypedLists).toEqual([history]);
    expect(loaded.rows(untypedTable(history)).all).toHaveLength(3);
  });

  test("import adds each row once, with the package that was asked for", () => {
    const results = ["PAY2", "NEW1"].map((name) => `<result><component>${name}</component><note/></result>`);
    const status = "<response><statusReturnCode>00</statusReturnCode></response>";
    const saved = envelope(`<request><package>ACTP000002</package></request>${results.join("")}${status}`);
    const dir = folder({ "site.yaml": site, "saved.xml": saved });
    const run = () => importReplies([join(dir, "saved.xml")], { dir, site: join(dir, "site.yaml") });
    expect(run()).toMatchObject({ services: [{ name: history, added: 1, unchanged: 1 }], warnings: [], skipped: [] });
    expect(run().written).toBe(false);
    const rows = readSite("site.yaml", { dir }).rows(untypedTable(history)).all;
    expect(rows.slice(3)).toEqual([{ package: "ACTP000002", component: "NEW1" }]);
  });
});

describe("on a remote ZMF", () => {
  afterEach(() => void vi.unstubAllEnvs());

  async function remote(paths, body = "") {
    vi.stubEnv("HLLX_ZMF_USER", "HLLXSRV").stubEnv("HLLX_ZMF_PASSWORD", "Pa55w0rd");
    const result = [{ package: "ACTP000001", version: 2 }, { package: "PAYR000001" }];
    const server = await httpServer((response) => response.end(JSON.stringify({ returnCode: "00", result })));
    onTestFinished(server.close);
    const host = await hostAt({
      "hllx.yaml": `zmf: { url: "${server.origin}", paths: { ${paths} } }\n${security}exits: { PCRE0101: a.ts }`,
      "a.ts": exit(body),
    });
    return { host, sent: () => server.requests.map(({ method, url }) => `${method} ${url}`) };
  }

  test("an exit calls a service by name and path, but no path gets round the host's checks", async () => {
    const { host, sent } = await remote(
      "",
      `console.log(JSON.stringify(await zmf.service("${history}", "component/history").list({ component: "A*" })));
      const lock = async (path, name = "ACTP000001") =>
        console.log((await zmf.service("PACKAGE SERVICE LOCK", path).call({ package: name })).message.slice(0, 8) || "sent");
      await lock("PUT package/lock");
      await lock("PUT package/lock", "PAYR000001");
      for (const path of ["../x", "//x", "a?b", "PUT Package/Freeze", "PUT dss/other", "logoff", 1]) await lock(path);
      await lock(undefined);`,
    );
    const { output } = await host.call("PCRE0101", {}, { userid: "BERT" });
    expect(output).toEqual([
      '[{"package":"ACTP000001","version":"2"}]',
      "sent",
      "HLX0100E",
      ...Array(7).fill("HLX0335E"),
      "HLX0001E",
    ]);
    expect(sent()).toEqual(["GET /zmfrest/component/history?component=A*", "PUT /zmfrest/package/lock"]);
  });

  test("zmf.paths gives the path for XML", async () => {
    const { host, sent } = await remote(`${history}: component/history`);
    expect((await host.sendXml(envelope("<request/>"), { userid: "ANNA" })).text).toContain("PAYR000001");
    expect(sent()).toEqual(["GET /zmfrest/component/history"]);
  });

  test("a wrong path in hllx.yaml is an error with its line", async () => {
    const dir = folder({ "hllx.yaml": `zmf:\n  paths:\n    ${history}: a b` });
    await expect(async () => loadConfig(dir)).rejects.toThrow("hllx.yaml:3: the path should be what follows");
  });
});
