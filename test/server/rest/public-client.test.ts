// The 17 commands of the public client zmf-cli, with the paths and tags that it sends: forms, and only a cookie.
import { request as httpRequest } from "node:http";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { openHost } from "../../../src/host/host.ts";
import { httpServer } from "../../support/http-server.ts";
import { folder } from "../../support/project.ts";
import { serverOn } from "../../support/server.ts";

const site = `
PARMS GBL LIST: [{ siteName: HOME, cmnEnvironment: 1, disableCalendar: Y }]
PARMS APL LIST: [{ applName: ACTP }]
LIBTYPE GBL LIST: [{ libType: SRC, likeType: 5, targetLoadLibType: LOD }, { libType: LOD, likeType: 2 }]
promotionLevels: [{ applName: ACTP, promotionSiteName: HOME, promotionName: UNIT, promotionLevel: 10 }]
datasets:
  ACTP.BASE.SRC: { baseline: { applName: ACTP, libType: SRC }, members: { OLD: { text: old } } }
  MY.SRC: { members: { PAY: { text: "Größe\\n\\n  end" }, TAX: { text: tax } } }
`;
let server, cookie;
beforeAll(async () => {
  server = await serverOn({ "hllx.yaml": "zmf: { site: site.yaml }", "site.yaml": site });
  cookie = (await server.request("/zmfrest/logon")).headers.get("set-cookie").split(";")[0];
});
afterAll(() => server.close());

function send(route, tags) {
  const [method, path] = route.split(" ");
  const pairs = Object.entries(tags).flatMap(([name, all]) => [all].flat().map((one) => [name, one]));
  const body = String(new URLSearchParams(pairs));
  const type = "application/x-www-form-urlencoded";
  const headers = { cookie, accept: "*/*", "content-type": type, "content-length": body.length };
  return new Promise((resolve, reject) => {
    const read = async (response) => resolve({ headers: response.headers, bytes: await buffer(response) });
    httpRequest(`${server.url}/zmfrest/${path}`, { method, headers }, read).on("error", reject).end(body);
  });
}

async function done(route, tags) {
  const { headers, bytes } = await send(route, tags);
  const reply = JSON.parse(bytes);
  expect(reply.returnCode, `${route}: ${bytes}`).toBe("00");
  expect(headers["hllx-warning"], route).toBeUndefined();
  return reply.result;
}

const cards = (prefix) =>
  Object.fromEntries(["//A JOB 0", "//*", "//*", "//*"].map((card, i) => [`${prefix}0${i + 1}`, card]));
const item = { package: "ACTP000001" };
const source = { ...item, componentType: "SRC" };

async function frontOf(url, password) {
  vi.stubEnv("HLLX_ZMF_USER", "WSER58").stubEnv("HLLX_ZMF_PASSWORD", password);
  onTestFinished(() => void vi.unstubAllEnvs());
  const security = "security: { $CHGMAN: { PAYR: { update: [ANNA] } }, DATASET: { HIDDEN.*: { read: [ANNA] } } }";
  const host = await openHost({ dir: folder({ "hllx.yaml": `zmf: { url: "${url}" }\n${security}` }), lazy: true });
  onTestFinished(() => host.close());
  return (name, tags) => host.sendService(name, tags, { userid: "BERT" });
}

test("each command works, with no warning", async () => {
  const installDate = new Date(Date.now() + 7 * 86_400_000).toISOString().slice(0, 10).replaceAll("-", "");
  const created = await done("POST package", {
    ...{ applName: "ACTP", createMethod: 0, packageLevel: 1, packageType: 1, packageTitle: "Title" },
    ...{ requestorName: "Pat", requestorPhone: 555, workChangeRequest: "W1", packageDesc: "a", packageImplInst: "b" },
    ...{ siteName: "HOME", installDate, fromInstallTime: "0100", toInstallTime: "0500" },
    ...{ contactName: "Ops", contactPhone: 1, userVarLen101: "Y" },
  });
  expect(created).toMatchObject([item]);
  const search = { package: "ACTP*", packageTitle: "Title", workChangeRequest: "W1" };
  expect(await done("GET package/search", search)).toMatchObject([{ packageId: 1 }]);
  expect(await done("GET package/userrecords", item)).toMatchObject([{ userVarLen101: "Y" }]);

  const from = { chkInSourceLocation: 1, sourceStorageMeans: 6, sourceLib: "MY.SRC" };
  await done("PUT component/checkin", { ...source, ...from, targetComponent: ["PAY", "TAX"] });
  const options = { buildProc: "CMNCOB2", language: "COBOL2", useDb2PreCompileOption: "N", useHistory: "N" };
  await done("PUT component/build", { ...source, ...options, ...cards("jobCard"), component: ["PAY", "TAX"] });
  await done("DELETE component", { ...source, targetComponent: "TAX" });
  expect(await done("GET component", source)).toMatchObject([
    { component: "PAY", componentStatus: "0 - Active", recordType: "A - Source", dataType: "1 - Text" },
  ]);
  expect(await done("GET component/load", { ...source, component: "PAY" })).toMatchObject([{ targetComponent: "PAY" }]);
  expect(await done("GET component/packagelist", { ...item, sourceComponent: "PAY" })).not.toHaveLength(0);
  const { headers, bytes } = await send("GET component/browse", { ...source, component: "PAY" });
  expect(headers["content-type"]).toBe("text/plain; charset=ISO-8859-1");
  expect(headers["content-disposition"]).toBe('attachment; filename="PAY.SRC"');
  expect(bytes.toString("latin1")).toBe("Größe\n\n  end\n");
  const missing = await send("GET component/browse", { ...source, component: "NONE" });
  expect(JSON.parse(missing.bytes)).toMatchObject({ returnCode: "04", reasonCode: "0000" });
  const front = await frontOf(server.url, server.secrets.WSER58);
  expect((await front("CMPONENT SERVICE BROWSE", { ...source, component: "PAY" })).results).toMatchObject([
    { line: ["Größe", "", "  end"] },
  ]);
  await done("PUT component/scratch", { ...source, oldComponent: "OLD" });

  await done("PUT package/audit", { ...item, ...cards("jobCard") });
  const level = { ...item, promotionSiteName: "HOME", promotionLevel: 10, promotionName: "UNIT", ...cards("jobCards") };
  await done("PUT package/promote", { ...level, overlayTargetComponents: "Y" });
  await done("PUT package/demote", level);
  await done("PUT package/freeze", { ...item, ...cards("jobCard") });
  await done("PUT package/revert", { ...item, ...cards("jobCard"), revertReason01: "Again" });
  await done("DELETE package", { ...item, processingOption: 1 });
  expect(await done("GET package/search", item)).toMatchObject([{ packageStatus: "5 - Deleted" }]);
});

test("a remote ZMF's text file becomes lines, and the caller's access is checked before a request is sent", async () => {
  const headers = { "content-type": "text/plain;charset=ISO-8859-1", "content-disposition": "attachment" };
  const remote = await httpServer((response) => response.writeHead(200, headers).end("Größe  \r\n\r\n1\r\n", "latin1"));
  onTestFinished(remote.close);
  const front = await frontOf(remote.origin, "Pa55w0rd");
  expect(await front("CMPONENT SERVICE BROWSE", { ...source, component: "PAY" })).toMatchObject({
    returnCode: "00",
    results: [{ component: "PAY", line: ["Größe", "", "1"] }],
  });
  const checkin = { ...source, targetComponent: "PAY" };
  for (const [name, tags] of [
    ["CMPONENT PKG_COMP LIST", { package: "PAYR000001" }],
    ["CMPONENT SERVICE CHECKIN", { ...checkin, sourcePackage: "PAYR000001" }],
    ["CMPONENT SERVICE CHECKIN", { ...checkin, sourceLib: "HIDDEN.SRC" }],
    ["CMPONENT SERVICE CHECKOUT", { ...source, component: "PAY", personalLibrary: "HIDDEN.SRC" }],
  ]) {
    expect((await front(name, tags)).message).toMatch(/^HLX0100E/);
  }
  expect(remote.requests).toHaveLength(1);
});
