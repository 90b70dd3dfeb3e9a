import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../src/server/index.ts";
import { exit, root } from "../support/project.ts";
import { basic, serverOn } from "../support/server.ts";
import { asXml, createTags as generalTags, listRequest, login, rawClient, until } from "./support.ts";

const siteInfo = {
  siteName: "SERT8",
  installDate: new Date(Date.now() + 7 * 86_400_000).toISOString().slice(0, 10).replaceAll("-", ""),
  fromInstallTime: "0100",
  toInstallTime: "0500",
  contactName: "Name",
  contactPhone: "555",
  alternateContactName: "Other",
  alternateContactPhone: "556",
};
const general = { ...generalTags, requestorDept: "IDD", workChangeRequest: "WCR1" };
const createTags = { ...general, packageDesc: ["Text"], packageImplInst: ["Text"], siteInfo: [siteInfo] };
const elements = (tags) =>
  Object.entries(tags)
    .flatMap(([tag, values]) =>
      [values].flat().map((each) => `<${tag}>${typeof each === "string" ? each : elements(each)}</${tag}>`),
    )
    .join("");
const createRequest = `<service name="PACKAGE"><scope name="SERVICE"><message name="CREATE"><request>${elements(createTags)}</request></message></scope></service>`;

const sample = (name) => [name, readFileSync(join(root, "samples", name))];
const held = [];
const slowService = createServer((_request, response) => held.push(response));

let server;
beforeAll(async () => {
  await once(slowService.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${slowService.address().port}`;
  const files = {
    "hllx.yaml": `
addressSpace: { maxRunning: 4 }
zmf: { site: site.yaml }
exits:
  PCRE0101: { module: wait.ts, allow: { http: ["${origin}"] } }
  PCRE0102: create.ts
security: { $CHGMAN: { HLLX.COMMAND: { update: [OPER] }, HLLX.SURROGAT.WSER58: { update: [OPER] } } }
`,
    "wait.ts": exit(`await call.http.request("GET", "${origin}");`),
    "create.ts": exit(`await zmf.call("PACKAGE SERVICE CREATE", ${JSON.stringify(createTags)});`),
    ...Object.fromEntries(["site.yaml", "datasets/acpsrc1a.cbl", "datasets/acpsrc1a-1.cbl"].map(sample)),
  };
  server = await serverOn(files, { userids: ["WSER58", "OPER"], trustProxy: ["127.0.0.0/8"] });
  server.host.log.info({}, "This line makes the file.");
});
afterAll(async () => {
  await server.close();
  slowService.close();
});

const logged = (id) =>
  readFileSync(join(server.dir, "trace/HLLXMSG"), "utf8")
    .split("\n")
    .filter((line) => line.includes(id))
    .map((line) => JSON.parse(line));

const create = { service: "PACKAGE SERVICE CREATE", applName: "ACTP", returnCode: "00" };
const created = { ...create, package: expect.stringMatching(/^ACTP\d{6}$/) };
const forbidden = { status: 403, error: "NOT_AUTHORIZED" };

test.each([
  ["/xml", asXml(createRequest), [{ ...created, userid: "WSER58", address: "127.0.0.1", route: "POST /xml" }]],
  ["/xml?user=WSER58", { ...asXml(createRequest), as: "OPER" }, [{ ...created, userid: "OPER", actingFor: "WSER58" }]],
  ["/xml?user=OPER", asXml(createRequest), [{ ...forbidden, userid: "WSER58", actingFor: "OPER" }]],
  ["/xml", asXml(listRequest), []],
  ["/zmfrest/package", { json: createTags }, [{ ...created, userid: "WSER58" }]],
  ["/zmfrest/package", { json: { ...createTags, applName: "NONE" } }, [{ applName: "NONE", returnCode: "08" }]],
  ["/zmfrest/package", { json: {}, body: "{" }, [{ service: create.service, status: 400 }]],
  ["/exits/PCRE0102", { json: {} }, [{ ...created, userid: "WSER58", exit: "PCRE0102" }]],
  ["/commands", { json: { command: "HT,OFF" }, as: "OPER" }, [{ userid: "OPER", command: "HT,OFF", status: 200 }]],
  ["/commands", { json: { command: "DETACH" } }, [{ ...forbidden, userid: "WSER58", command: "DETACH" }]],
  ["/commands", { json: { command: "DISPLAY" }, as: "OPER" }, []],
])("%s logs the changes that it asks for, with their user (%#)", async (path, init, expected) => {
  const before = logged("HLXS007I").length;
  const text = await (await server.request(path, init)).text();
  expect(logged("HLXS007I").slice(before), text).toMatchObject(expected);
});

test("only a trusted proxy can name the client, and only with the address that it adds", async () => {
  const direct = await startServer({ host: server.host, users: server.users, port: 0 });
  onTestFinished(direct.close);
  const headers = { authorization: basic("OPER", "wrong"), "x-forwarded-for": "192.0.2.1, 198.51.100.7:50123" };
  for (const { url } of [server, direct]) await server.request(`${url}/metrics`, { headers });
  expect(logged("HLXS006W").map(({ address }) => address)).toEqual(["198.51.100.7", "127.0.0.1"]);
});

test("when their clients go, a waiting call is dropped and a running one finishes", async () => {
  const statistics = () => server.host.statistics().find(({ point }) => point === "PCRE0101");
  const metrics = async () => (await server.request("/metrics")).text();
  const dropped = 'hllx_exit_failures_total{exit="PCRE0101",code="CALLER_ENDED"}';
  expect(await metrics()).toContain(`${dropped} 0`);
  const posting = `POST /exits/PCRE0101 HTTP/1.1\r\nHost: localhost\r\n${login(server)}\r\n`;
  const clients = [await rawClient(server, posting), await rawClient(server, posting)];
  await until(() => held.length === 1 && statistics().underWay === 2);
  for (const { socket } of clients) socket.destroy();
  await until(() => statistics().underWay === 1);
  held.pop().end();
  await until(() => statistics().underWay === 0);
  expect(statistics().outcomes).toEqual({ proceed: 1, refused: 0, failed: 1 });
  expect(await metrics()).toContain(`${dropped} 1`);
});
