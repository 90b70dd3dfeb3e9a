import { readFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { openHost } from "../../../src/host/host.ts";
import { tables } from "../../../src/services/zmf/tables/index.ts";
import { exit, folder, root } from "../../support/project.ts";
import { basic, serverOn } from "../../support/server.ts";

const sample = (name) => [name, readFileSync(join(root, "samples", name))];
const site = Object.fromEntries(["site.yaml", "datasets/acpsrc1a.cbl", "datasets/acpsrc1a-1.cbl"].map(sample));
const files = {
  ...site,
  "hllx.yaml": "zmf: { site: site.yaml }\nexits: { PCRE00XM: create.ts }",
  "create.ts": exit(`if (data.workChangeRequest === "NO") return { proceed: false, shortMsg: "Not today" };
    data.packageDesc.append({ text: userid + " by " + call.origin });`),
};

const installDate = new Date(Date.now() + 7 * 86_400_000).toISOString().slice(0, 10).replaceAll("-", "");
const block = { siteName: "SERT8", installDate, fromInstallTime: "0100", toInstallTime: "0500" };
const contact = { contactName: "Ops", contactPhone: "1" };
const general = {
  applName: "ACTP",
  packageTitle: "1 - Größe & <more>",
  requestorName: "Pat",
  requestorPhone: "555",
  workChangeRequest: "0042",
  packageDesc: ["one", "", "three"],
  packageImplInst: ["Install it."],
};
const siteInfo = [{ ...block, ...contact }];

let server;
beforeAll(async () => void (server = await serverOn(files)));
afterAll(() => server.close());

const formOf = (tags) =>
  String(new URLSearchParams(Object.entries(tags).flatMap(([name, all]) => [all].flat().map((one) => [name, one]))));

/** Sends a form whatever the method, which fetch will not do. */
function form(method, path, tags, type = "application/x-www-form-urlencoded") {
  const body = typeof tags === "string" ? tags : formOf(tags);
  const authorization = basic("WSER58", server.secrets.WSER58);
  const headers = { authorization, "content-type": type, "content-length": Buffer.byteLength(body) };
  return new Promise((resolve, reject) => {
    const read = async (response) => resolve({ status: response.statusCode, ...JSON.parse(await text(response)) });
    httpRequest(`${server.url}/zmfrest/${path}`, { method, headers }, read).on("error", reject).end(body);
  });
}

const find = async (name) => (await form("GET", "package/search", { package: name })).result[0];

test("A client that sends only forms creates, searches, freezes and reverts a package, and meets the exit", async () => {
  const refused = await form("POST", "package", { ...general, ...siteInfo[0], workChangeRequest: "NO" });
  expect(refused).toMatchObject({ status: 200, returnCode: "08", message: expect.stringContaining("Not today") });
  expect(refused).not.toHaveProperty("result");

  expect(await form("POST", "package", { ...general, ...siteInfo[0] })).toMatchObject({
    returnCode: "00",
    reasonCode: "2100",
    result: [{ package: "ACTP000096", packageId: 96 }],
  });
  expect(await find("ACTP000096")).toMatchObject({
    ...general,
    packageStatus: "6 - Development",
    packageDesc: ["one", "", "three", "WSER58 by XML"],
    siteInfo,
  });
  await form("PUT", "package/freeze", { package: "ACTP000096", jobCard01: "//JOB" });
  expect((await find("ACTP000096")).packageStatus).toBe("8 - Frozen");
  await form("PUT", "package/revert", { package: "ACTP000096", revertReason01: "Too early" });
  expect((await find("ACTP000096")).packageStatus).toBe("6 - Development");
});

const jobs = [
  { predecessorJob: "A", successorJob: "B" },
  { predecessorJob: "C", successorJob: "D" },
];

test.each([
  ["repeated keys", "predecessorJob=A&predecessorJob=C&successorJob=B&successorJob=D"],
  [
    "indexes",
    "schedulingInfo[1].predecessorJob=C&schedulingInfo[1][successorJob]=D&schedulingInfo.0.predecessorJob=A&schedulingInfo[0].successorJob=B",
  ],
  ["JSON in a form", formOf({ schedulingInfo: JSON.stringify(jobs) })],
])("Nested tags may come as %s, in a query beside a JSON body", async (_, query) => {
  const json = { ...general, siteInfo, packageLevel: "1 - Simple", packageType: 1 };
  const { result } = await (await server.request(`/zmfrest/package?${query}`, { json })).json();
  expect((await find(result[0].package)).schedulingInfo).toEqual(jobs);
});

test("A time that is given as a number is hours and minutes", async () => {
  const json = { ...general, siteInfo: [{ ...siteInfo[0], toInstallTime: 2300 }] };
  const { result } = await (await server.request("/zmfrest/package", { json })).json();
  expect((await find(result[0].package)).siteInfo[0].toInstallTime).toBe("2300");
});

test("A form may be escaped in Latin-1, and may come with DELETE", async () => {
  const { result } = await form("POST", "package", `${formOf({ ...general, ...siteInfo[0] })}&requestorDept=%C4%D6`);
  expect((await find(result[0].package)).requestorDept).toBe("ÄÖ");
  expect((await form("DELETE", "dss", { mvsLib: "NO.SUCH" })).message).toContain("NO.SUCH");
});

test.each([
  ["*/*", "application/json"],
  ["application/xml, */*", "application/xml"],
  ["application/xml;q=0.5, application/json", "application/json"],
  ["application/json;q=0, text/*", "text/xml"],
])("Accept: %s gives %s", async (accept, type) => {
  const response = await server.request(
    "/zmfrest/package/search?package=ACTP000093&includeInResult=packageId&includeInResult=colour",
    {
      headers: { accept },
    },
  );
  expect(response.headers.get("content-type")).toContain(type);
  expect(response.headers.get("hllx-warning")).toContain("colour, which is not a known result tag");
  expect(await response.text()).toContain(type.endsWith("xml") ? "<packageId>000093</packageId>" : '"packageId":93');
});

test("A request that cannot be read or answered is refused before its service runs", async () => {
  const json = { ...general, siteInfo, packageTitle: "Never" };
  const statusOf = async (init) => (await server.request("/zmfrest/package", { json, ...init })).status;
  expect(await statusOf({ headers: { accept: "text/html" } })).toBe(406);
  expect(await statusOf({ headers: { "content-type": "application/pdf" } })).toBe(415);
  expect(await statusOf({ body: "{ nope" })).toBe(400);
  expect(await statusOf({ body: "[]" })).toBe(400);
  expect(await statusOf({ as: null })).toBe(401);
  expect(await statusOf({ headers: { origin: "https://other.example" } })).toBe(403);
  expect((await form("POST", "package", "a=1&".repeat(10_001))).status).toBe(413);
  expect((await form("GET", "package/search", { packageTitle: "Never" })).reasonCode).toBe("6504");
  expect((await form("GET", "site/appl?applName=A", { applName: "B" })).message).toContain("more than once");
  expect((await form("GET", "reasons", "__proto__=x&constructor[0].name=y&toString=z")).returnCode).toBe("00");
});

test("While HLLX is detached, a function with an exit gets 503 and a list is answered", async () => {
  await server.host.command("DETACH,HLLX");
  onTestFinished(() => server.host.command("ATTACH,HLLX"));
  const response = await server.request("/zmfrest/package", { json: { ...general, siteInfo } });
  expect([response.status, response.headers.get("retry-after")]).toEqual([503, "5"]);
  expect((await response.json()).returnCode).toBe("08");
  expect((await form("GET", "reasons", {})).returnCode).toBe("00");
});

const ofApplication = { applName: "ACTP" };
const member = { component: "ACPSRC1A", version: 1 };
const library = { mvsLib: "WSER58.NEW" };
const space = { blockSize: 800, recordLength: 80, primarySpace: "1", secondarySpace: "1", spaceType: "Trk" };

/** Every published path, with its service and a request that succeeds after those before it. */
const published = [
  ["GET libtype/global", "LIBTYPE GBL LIST"],
  ["GET libtype/appl", "LIBTYPE APL LIST", ofApplication],
  ["GET language/global", "LANGUAGE GBL LIST"],
  ["GET language/appl", "LANGUAGE APL LIST", ofApplication],
  ["GET procedures/global", "PROCS GBL LIST"],
  ["GET procedures/appl", "PROCS APL LIST", ofApplication],
  ["GET parameters/global", "PARMS GBL LIST"],
  ["GET parameters/appl", "PARMS APL LIST", { applName: "*" }],
  ["GET site/global", "SITE GBL LIST"],
  ["GET site/appl", "SITE APL LIST", ofApplication],
  ["GET reasons", "REASONS SERVICE LIST"],
  ["POST package", "PACKAGE SERVICE CREATE", { ...general, siteInfo, schedulingInfo: jobs }],
  ["PUT package/freeze", "PACKAGE SERVICE FREEZE", { package: "ACTP000096" }],
  ["PUT package/revert", "PACKAGE SERVICE REVERT", { package: "ACTP000096", revertReason01: "Why not" }],
  ["GET package/search", "PACKAGE GENERAL SEARCH", { package: "ACTP*" }],
  ["GET calendar", "CALENDAR SERVICE LIST"],
  ["PUT dss", "DSS SERVICE ALLOCATE", { ...library, ...space, dataOrg: "PDS", dirBlocks: 5, recordFormat: "FB" }],
  [
    "PUT dss/expand",
    "DSS SERVICE EXPAND",
    { ...member, baseLib: "WSER99.BASE0.SRC", deltaLib: "WSER99.BASE1.SRC", targetLib: library.mvsLib },
  ],
  ["GET dss", "DSS SERVICE LIST", { ...library, returnHashToken: "Y" }],
  ["GET dss/info", "DSS SERVICE INFO", library],
  ["GET dss/ispfinfo", "DSS ISPFILE INFO"],
  ["GET dss/baseline/mbrstats", "DSS SERVICE BASESTAT", { ...ofApplication, ...member, libType: "SRC" }],
  ["DELETE dss/member", "DSS SERVICE MBRDEL", { ...library, component: "ACPSRC1A" }],
  ["DELETE dss", "DSS SERVICE DELETE", library],
  ["GET db2aplactv", "DB2ADMIN APL_ACTV LIST", { applName: "CISQ" }],
  ["GET db2logical/appl", "DB2ADMIN APL_LOGL LIST", { applName: "CISQ" }],
  ["GET db2logical/global", "DB2ADMIN GBL_LOGL LIST"],
  ["GET db2physical", "DB2ADMIN GBL_PHYS LIST"],
  ["GET release/appl", "RLSMAPPL SERVICE LIST", { release: "*" }],
  ["GET release/appl/promotion-definition", "RLSMAPPL PROMOTE LIST", { release: "*" }],
  ["GET release/test/detail", "RLSMRLSE DETAIL TEST", { release: "S4711010" }],
];

test("The OpenAPI document has each published path, with its service and its tags", async () => {
  const { paths } = await (await server.request("/openapi.json")).json();
  const described = Object.entries(paths)
    .filter(([path]) => path.startsWith("/zmfrest/"))
    .flatMap(([path, all]) =>
      Object.entries(all).map(([method, { summary }]) => [`${method.toUpperCase()} ${path.slice(9)}`, summary]),
    );
  expect(described).toEqual(expect.arrayContaining(published.map(([route, name]) => [route, name])));
  expect(described.map(([, name]) => name)).toEqual(expect.arrayContaining([...tables.keys()]));
  expect(paths["/zmfrest/dss"].delete.parameters[0]).toMatchObject({ name: "mvsLib", in: "query", required: true });
});

describe("As the remote ZMF of another host", () => {
  /** A host whose remote ZMF is this server. */
  async function frontOf({ url, secrets }, more = {}, yaml = "") {
    vi.stubEnv("HLLX_ZMF_USER", "WSER58").stubEnv("HLLX_ZMF_PASSWORD", secrets.WSER58);
    onTestFinished(() => void vi.unstubAllEnvs());
    return hostAt({ "hllx.yaml": `zmf: { url: "${url}/zmfrest" }\n${yaml}`, ...more });
  }

  async function hostAt(project) {
    const host = await openHost({ dir: folder(project), lazy: true });
    onTestFinished(() => host.close());
    return host;
  }

  test("every service gives what it gives locally", async () => {
    const project = { ...site, "hllx.yaml": "zmf: { site: site.yaml }" };
    const remote = await serverOn(project);
    onTestFinished(remote.close);
    const [front, twin] = [await frontOf(remote), await hostAt(project)];
    const as = { userid: "WSER58" };
    for (const [, name, request = {}] of published) {
      const { changes, result } = tables.get(name);
      // A change cannot be made twice in one ZMF, and two would differ in their times.
      const local = changes ? twin : remote.host;
      const expected = await local.sendService(name, request, as);
      expect(expected, name).toMatchObject({ returnCode: expect.stringMatching(/0[04]/), warnings: [] });
      expect(JSON.stringify(await front.sendService(name, request, as)), name).toBe(JSON.stringify(expected));
      if (changes) continue;
      const few = { ...request, includeInResult: Object.keys(result).slice(0, 2) };
      expect(await front.sendService(name, few, as), name).toEqual(await local.sendService(name, few, as));
    }
    for (const name of ["parms-apl-list.xml", "parms-apl-list-short.xml"]) {
      const xml = sample(`xml/${name}`)[1];
      expect(await front.sendXml(xml, as)).toEqual(await twin.sendXml(xml, as));
    }
    const nothing = ["PACKAGE GENERAL SEARCH", { package: "NONE*" }, as];
    expect(await front.sendService(...nothing)).toEqual(await twin.sendService(...nothing));
  });

  test("package create runs the panel exits here and the service exits there, as the host's own user", async () => {
    const exits = { "panel.ts": exit("data.packageDesc.append({ text: userid });"), "never.ts": exit("throw 1;") };
    const front = await frontOf(server, exits, "exits: { PCRE0101: panel.ts, PCRE00XM: never.ts }");
    const data = { ...general, packageDesc: [], siteInfo: [{ ...siteInfo[0], installDate: "next" }] };
    const creation = await front.createPackage(data, { userid: "USER24" });
    expect(creation.outcome).toBe("created");
    expect(await find(creation.package)).toMatchObject({ creator: "WSER58", packageDesc: ["USER24", "WSER58 by XML"] });
  });

  test("a host with a remote ZMF of its own passes on a client's request, but not another host's", async () => {
    const middle = await serverOn({ "hllx.yaml": `zmf: { url: "${server.url}" }` });
    onTestFinished(middle.close);
    await frontOf(server);
    expect((await (await middle.request("/zmfrest/reasons")).json()).returnCode).toBe("00");
    const front = await frontOf(middle);
    expect((await front.sendService("REASONS SERVICE LIST", {})).message).toContain("HTTP 508");
  });
});
