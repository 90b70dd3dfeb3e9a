import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { createHost } from "hllx";
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { httpServer } from "../../support/http-server.ts";
import { exit, writeFiles } from "../../support/project.ts";

const token = "Zq7/kP+x9&Wm=4tR";
let answer, host, dir, tickets, chat, stranger;

// The exit runs the code that it is passed, so that one host serves every test.
const runner = exit(`
  const code = [...data.packageDesc].map((line) => line.text.slice(0, -1)).join("");
  try {
    console.log(JSON.stringify(await new Function("http", "return " + code)(call.http)));
  } catch ({ name, rc, message }) {
    console.log(JSON.stringify({ name, rc, message }));
  }`);

beforeAll(async () => {
  tickets = await httpServer((...args) => answer(...args));
  chat = await httpServer((response) => response.end("chat"));
  stranger = await httpServer();
  dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
  writeFiles(dir, {
    "run.ts": runner,
    "hllx.yaml": `exits:
  PCRE00XM: { module: run.ts, allow: { http: ["${tickets.origin}", "${chat.origin}"] } }
  PCRE01XM: run.ts
  PCRE0101: { module: run.ts, allow: { http: "${tickets.origin}" }, limits: { wallMs: 1000 } }
http:
  ${tickets.origin}/:
    maxResponseBytes: 10000
    secretHeaders:
      X-Key: Key \${HLLX_TEST_TOKEN}
`,
  });
  host = await createHost({ dir });
});

beforeEach(() => {
  vi.stubEnv("HLLX_TEST_TOKEN", `${token}\n`);
  for (const server of [tickets, chat]) server.requests.length = 0;
  answer = (response) => response.end();
});

afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all([host, tickets, chat, stranger].map((part) => part.close()));
  rmSync(dir, { recursive: true });
});

const callWith = (code, point) => host.call(point, { packageDesc: code.match(/.{1,70}/g).map((part) => `${part}|`) });

async function run(code, point = "PCRE00XM") {
  const { output, failure } = await callWith(code, point);
  expect(failure).toBeUndefined();
  return JSON.parse(output[0]);
}

const get = (path = "/", options = {}) => run(`http.get("${tickets.origin}${path}", ${JSON.stringify(options)})`);
const refusal = (text, rc = 8) => ({ name: "ServiceError", rc, message: expect.stringContaining(text) });
const redirect = (status, location) => (response) => response.writeHead(status, { location }).end();

test("a POST sends JSON and an encoded query, and any status is an answer", async () => {
  answer = (response) => response.writeHead(409, { "X-Seen": ["a", "b"] }).end('{"why":"später"}');
  const options = `{ json: { name: "é" }, query: { q: "a&b=c", n: 1, none: undefined } }`;
  expect(
    await run(`http.post("${tickets.origin}/x?v=2", ${options}).then((r) => ({ ...r, value: r.json() }))`),
  ).toMatchObject({
    status: 409,
    ok: false,
    headers: { "x-seen": "a, b" },
    value: { why: "später" },
  });
  expect(tickets.requests).toMatchObject([
    {
      method: "POST",
      url: "/x?v=2&q=a%26b%3Dc&n=1",
      body: '{"name":"é"}',
      headers: { "content-type": "application/json" },
    },
  ]);
});

test("getJson gives the value, and says what came in its place", async () => {
  const getJson = (status, body) => {
    answer = (response) => response.writeHead(status).end(body);
    return run(`http.getJson("${tickets.origin}")`);
  };
  expect(await getJson(200, '\ufeff{"open":true}')).toEqual({ open: true });
  expect(await getJson(404, "{}")).toEqual(refusal('status 404: "{}"'));
  expect(await getJson(200, "<html>")).toEqual(refusal("JSON was expected"));
});

test("a body is read in the character set that the server names", async () => {
  answer = (response) => response.setHeader("content-type", "text/plain; charset=ISO-8859-1").end(Buffer.of(0xe4));
  expect((await get()).text).toBe("ä");
});

test("an origin that is not granted is not even connected to, directly or by a redirect", async () => {
  const grant = `allow: { http: ["${stranger.origin}"] }`;
  expect(await run(`http.get("${stranger.origin}")`)).toEqual(refusal(grant));
  expect(await run(`http.get("${tickets.origin}")`, "PCRE01XM")).toEqual(refusal("PCRE01XM may not"));
  expect(await run(`http.get("${tickets.origin.replace("http", "https")}")`)).toEqual(refusal("may not"));
  expect(await run(`http.get("${tickets.origin}@${new URL(stranger.origin).host}")`)).toEqual(refusal("no user", 12));
  expect(tickets.requests).toEqual([]);
  for (const status of [301, 302, 303, 307, 308]) {
    answer = (response, { url }) => redirect(status, url === "/" ? "/next" : stranger.origin)(response);
    expect(await get()).toEqual(refusal(grant));
  }
  expect(stranger.connections()).toBe(0);
});

test.each([
  [302, "GET", ""],
  [303, "GET", ""],
  [307, "POST", "text"],
])(
  "a %i to another granted origin becomes a %s, without the credentials of the first",
  async (status, method, body) => {
    answer = redirect(status, `${chat.origin}/moved`);
    const options = `{ body: "text", headers: { Authorization: "own", Cookie: "a=1", "x-key": "forged" } }`;
    expect(await run(`http.post("${tickets.origin}", ${options})`)).toMatchObject({
      url: `${chat.origin}/moved`,
      text: "chat",
    });
    expect(tickets.requests[0].headers["x-key"]).toBe(`Key ${token}`);
    expect(chat.requests).toMatchObject([{ method, body }]);
    const { authorization, cookie, "x-key": key } = chat.requests[0].headers;
    expect([authorization, cookie, key]).toEqual([undefined, undefined, "forged"]);
  },
);

test("a redirect is refused when it loops, leaves HTTP, or would carry a secret to another origin", async () => {
  answer = redirect(302, "/");
  expect(await get()).toEqual(refusal("more than 5 times"));
  expect(tickets.requests).toHaveLength(6);
  answer = redirect(302, "data:text/plain,hello");
  expect(await get()).toEqual(refusal("should start with https://"));
  answer = redirect(302, `${chat.origin}/?key=${encodeURIComponent(token)}`);
  expect(await get()).toEqual(refusal("a secret in the URL"));
  expect(chat.requests).toEqual([]);
});

test("an echoed secret reaches neither the exit, nor the trace, nor the log", async () => {
  await host.command("HT,Y,EXIT=PCRE*,USER=*");
  onTestFinished(() => host.command("HT,N"));
  answer = (response, { url, headers }) => {
    if (url === "/") return redirect(302, `/?key=${encodeURIComponent(token)}`)(response);
    response.writeHead(401, { "x-echo": headers["x-key"], "content-encoding": "gzip" });
    response.end(gzipSync(`bad ${headers["x-key"]}!`));
  };
  expect(await get()).toMatchObject({
    url: `${tickets.origin}/?key=[secret]`,
    headers: { "x-echo": "Key [secret]" },
    text: "bad Key [secret]!",
  });
  answer = (response) => response.setHeader("content-type", "text/plain; charset=utf-16le").end(token);
  expect((await get()).text).toBe("[secret]");
  answer = (response) => response.socket.end(`HTTP/1.1 ${token}\r\n\r\n`);
  expect(await get()).toEqual(refusal("failed"));
  expect(await get("/", { headers: { Range: "bytes=0-3" } })).toEqual(refusal("in pieces", 12));
  const written = readdirSync(join(dir, "trace"))
    .map((name) => readFileSync(join(dir, "trace", name), "utf8"))
    .join();
  expect(written).toContain('http.request("GET"');
  expect(written).toContain("bad Key [secret]!");
  expect(written).not.toContain(token.slice(0, 5));
});

test.each([
  [undefined, "HLLX_TEST_TOKEN, which is not set."],
  ["one\r\nX-Two: two", "HLLX_TEST_TOKEN, which is not one line of ASCII."],
])("nothing is sent when the variable is %j", async (value, message) => {
  vi.stubEnv("HLLX_TEST_TOKEN", value);
  expect(await get()).toEqual(refusal(message));
  expect(tickets.requests).toEqual([]);
});

test.each([
  [{ headers: { "X-A": "1\r\nX-B: 2" } }, "one line of ASCII"],
  [{ headers: { "X-A": "1\n" } }, "one line of ASCII"],
  [{ headers: { "X-A": "\u010d\u010aX-B: 2" } }, "one line of ASCII"],
  [{ headers: { "X-A: 1\r\nX-B": "2" } }, "not the name of a header"],
  [{ headers: { Host: "other" } }, "only hllx may set"],
  [{ headers: { "Transfer-Encoding": "chunked" } }, "only hllx may set"],
  [{ header: {} }, "Did you mean headers?"],
  [{ json: 1 }, "cannot have a body"],
  [{ body: {} }, "{ json: value }"],
  [{ query: { a: [] } }, "query.a"],
  [{ timeoutMs: 0 }, "timeoutMs"],
])("the options %j are refused", async (options, message) => {
  expect(await get("/", options)).toEqual(refusal(message, 12));
  expect(tickets.requests).toEqual([]);
});

test("a line end in the URL, TRACE, and an oversized request are refused", async () => {
  expect(await get("/a\\r\\nX-B: 2")).toEqual(refusal("not a complete URL", 12));
  expect(await run(`http.request("TRACE", "${tickets.origin}")`)).toEqual(refusal("method", 12));
  expect(await run(`http.get("${tickets.origin}/" + "x".repeat(16000))`)).toEqual(refusal("16,000", 12));
  expect(await run(`http.get("${tickets.origin}", { headers: { a: "x".repeat(16000) } })`)).toEqual(
    refusal("16,000", 12),
  );
  expect(tickets.requests).toEqual([]);
});

test.each([
  ["identity", (bytes) => bytes],
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
])("the size limit counts the bytes of a body in %s once it is decompressed", async (encoding, compress) => {
  answer = (response, { url }) =>
    response.setHeader("content-encoding", encoding).end(compress(Buffer.alloc(Number(url.slice(1)), "x")));
  expect((await get("/10000")).text).toHaveLength(10_000);
  expect(await get("/10001")).toEqual(refusal("over 10,000 bytes"));
});

test("the deadline ends a request that has no answer, or only the start of one", async () => {
  for (answer of [() => {}, (response) => response.write("start")]) {
    expect(await get("/", { timeoutMs: 100 })).toEqual(refusal("within 100 ms"));
  }
});

test("a body that breaks off is an error, not a short answer", async () => {
  answer = (response) => response.socket.end("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nshort");
  expect(await get()).toEqual(refusal("failed"));
});

test("a call has six requests under way at most, and its end closes them", async () => {
  const closings = [];
  answer = (response) => closings.push(new Promise((resolve) => response.on("close", resolve)));
  const many = `Promise.all(Array.from({ length: 20 }, () => http.get("${tickets.origin}", { timeoutMs: 600000 })))`;
  expect((await callWith(many, "PCRE0101")).failure.code).toBe("WALL_LIMIT");
  await Promise.all(closings);
  expect(tickets.requests.length).toBeLessThanOrEqual(6);
  answer = (response) => response.end();
  expect(await run(many)).toHaveLength(20);
});
