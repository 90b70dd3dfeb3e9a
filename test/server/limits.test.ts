import { once } from "node:events";
import { createServer } from "node:http";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startServer } from "../../src/server/index.ts";
import { exit } from "../support/project.ts";
import { serverOn } from "../support/server.ts";
import { asXml, createRequest, login, rawClient, rawRequest, until } from "./support.ts";

// An exit waits for this service, which answers when a test lets it.
const held = [];
const slowService = createServer((_request, response) => held.push(response));
const release = () => held.splice(0).forEach((response) => response.end());

let server;
beforeAll(async () => {
  await once(slowService.listen(0, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${slowService.address().port}`;
  server = await serverOn({
    "hllx.yaml": `
addressSpace: { maxRunning: 4, maxWaiting: 0 }
exits:
  PCRE0101: { module: wait.ts, allow: { http: ["${origin}"] } }
  PCRE00XM: { module: wait.ts, allow: { http: ["${origin}"] } }
  PCRE0102: quick.ts
`,
    "wait.ts": exit(`await call.http.request("GET", "${origin}");`),
    "quick.ts": exit(""),
  });
});
afterAll(async () => {
  await server.close();
  slowService.close();
});

/** Another server on the same host. */
async function limitedTo(limits) {
  const { url, close } = await startServer({ host: server.host, users: server.users, port: 0, limits });
  onTestFinished(close);
  return { url, close, call: (point, json = {}) => server.request(`${url}/exits/${point}`, { json }) };
}

const posting = (length) =>
  `POST /exits/PCRE0102 HTTP/1.1\r\nHost: localhost\r\n${login(server)}Content-Type: application/json\r\nContent-Length: ${length}\r\n\r\n`;

test("with no security section, nobody has a profile", async () => {
  expect((await server.request("/commands", { json: { command: "HT" } })).status).toBe(403);
  expect((await server.request("/exits/PCRE0102?user=OTHER", { json: {} })).status).toBe(403);
});

test("a body of 4,000,000 bytes is taken, and a longer one is refused before it is sent", async () => {
  expect((await server.request("/exits/PCRE0102", { json: {}, body: "{}".padEnd(4_000_000) })).status).toBe(200);
  const { socket } = await rawClient(server, posting(4_000_001));
  expect((await once(socket, "data"))[0]).toMatch(/^\S+ 413 .*4,000,000 bytes/s);
  socket.destroy();
});

test("a body that does not state its length is cut off at the limit", async () => {
  const head = posting(0).replace("Content-Length: 0", "Transfer-Encoding: chunked");
  const { ended } = await rawClient(await limitedTo({ bodyBytes: 100 }), `${head}65\r\n${" ".repeat(101)}\r\n`);
  expect(await ended).toMatch(/^\S+ 413 /);
});

test("bodies that do not state their length count for the bytes that have come", async () => {
  const limited = await limitedTo({ heldBytes: 1000 });
  const head = posting(0).replace("Content-Length: 0", "Connection: close\r\nTransfer-Encoding: chunked");
  const small = await Promise.all(Array.from({ length: 65 }, () => rawClient(limited, `${head}2\r\n{}\r\n`)));
  const large = await rawClient(limited, `${head}400\r\n${" ".repeat(1024)}\r\n`);
  expect(await large.ended).toMatch(/^\S+ 503 .*OVERLOADED/s);
  const lost = await rawClient(limited, `${head}320\r\n${" ".repeat(800)}\r\n`);
  const hasRoom = async () => (await limited.call("PCRE0102", { packageTitle: " ".repeat(500) })).status === 200;
  await until(async () => !(await hasRoom()));
  lost.socket.destroy();
  await until(hasRoom);
  for (const { socket, ended } of small) {
    socket.write("0\r\n\r\n");
    expect(await ended).toMatch(/^\S+ 200 /);
  }
});

test("headers over 16,384 bytes get 431, and what is not HTTP gets 400", async () => {
  const withPadding = (length) => rawRequest(server, "GET /health", `Host: localhost\r\nX: ${"x".repeat(length)}\r\n`);
  expect(await withPadding(16_000)).toMatch(/^\S+ 200 /);
  expect(await withPadding(16_400)).toMatch(/^\S+ 431 .*16,384 bytes/s);
  expect(await (await rawClient(server, "HELLO\r\n\r\n")).ended).toMatch(/^\S+ 400 /);
});

test("a client that is silent, or slow with its headers or its body, gets 408 and frees its place", async () => {
  const limited = await limitedTo({ headersMs: 200, requestMs: 300, requestsPerRoute: 1 });
  const clients = await Promise.all(["", "GET /health HTTP/1.1\r\nHo", posting(9)].map((t) => rawClient(limited, t)));
  for (const { ended } of clients) expect(await ended).toMatch(/^\S+ 408 /);
  await until(async () => (await limited.call("PCRE0102").catch(() => undefined))?.status === 200);
});

test("a client that stops reading its answers is dropped", async () => {
  const limited = await limitedTo({ stalledMs: 50, connections: 1 });
  const asking = `GET /openapi.json HTTP/1.1\r\nHost: localhost\r\n${login(server)}\r\n`;
  const { socket } = await rawClient(limited, asking.repeat(100));
  onTestFinished(() => socket.destroy());
  socket.pause();
  await expect
    .poll(() => rawRequest(limited, "GET /health", "Host: localhost\r\n"), { timeout: 9000 })
    .toMatch(/ 200 /);
});

test("a connection over the limit is closed, and the others go on", async () => {
  const limited = await limitedTo({ connections: 1 });
  const first = await rawClient(limited);
  expect(await rawRequest(limited, "GET /health", "Host: localhost\r\n")).toBe("");
  first.socket.write("GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
  expect(await first.ended).toMatch(/^\S+ 200 /);
});

test.each([
  ["the host's queue", {}, { failure: { code: "QUEUE_FULL" } }],
  ["the requests for one exit", { requestsPerRoute: 1 }, { error: { code: "OVERLOADED" } }],
  ["the bodies in memory", { heldBytes: 30 }, { error: { code: "OVERLOADED" } }],
])("past the limit on %s, a call gets 503 with Retry-After while others are served", async (_what, limits, body) => {
  const { call } = await limitedTo(limits);
  const waiting = call("PCRE0101", { applName: "ACTP" });
  await until(() => held.length === 1);
  const refused = await call("pcre0101", { applName: "ACTP" });
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "1"]);
  expect(await refused.json()).toMatchObject(body);
  expect((await call("PCRE0102")).status).toBe(200);
  release();
  expect(await (await waiting).json()).toMatchObject({ outcome: "proceed" });
});

test("an XML request whose exit has no room gets 503 with Retry-After", async () => {
  const waiting = server.request("/exits/PCRE00XM", { json: {} });
  await until(() => held.length === 1);
  const refused = await server.request("/xml", asXml(createRequest));
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([503, "1"]);
  expect(await refused.text()).toContain("QUEUE_FULL");
  release();
  await waiting;
});

test("a server that stops answers the pending calls, takes no more, and does not wait for silent clients", async () => {
  const limited = await limitedTo({ drainMs: 600_000, headersMs: 200_000, requestMs: 200_000 });
  const [silent, late] = [await rawClient(limited), await rawClient(limited, posting(0).slice(0, -2))];
  const waiting = limited.call("PCRE0101");
  await until(() => held.length === 1);
  const closed = limited.close();
  late.socket.write("\r\n");
  expect(await late.ended).toMatch(/^\S+ 503 .*retry-after: 1.*STOPPING/s);
  release();
  expect(await (await waiting).json()).toMatchObject({ outcome: "proceed" });
  await closed;
  expect(await silent.ended).toBe("");
});

test("a server that stops waits only so long for a call", async () => {
  const limited = await limitedTo({ drainMs: 1 });
  const cut = expect(limited.call("PCRE0101")).rejects.toThrow("fetch failed");
  await until(() => held.length === 1);
  await limited.close();
  await cut;
  release();
});
