import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer as createPlainServer } from "node:http";
import { createServer } from "node:https";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import undiciTimers from "undici/lib/util/timers.js";
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { openHost } from "../../../src/host/host.ts";
import { openHttp } from "../../../src/services/http/index.ts";
import { proxyFor } from "../../../src/services/http/proxy.ts";
import { httpSchema } from "../../../src/services/http/settings.ts";
import { httpServer } from "../../support/http-server.ts";
import { exit, folder, hostOn } from "../../support/project.ts";
import { linuxTest } from "../../support/platform.ts";

const dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
const read = (name) => readFileSync(join(dir, name));
const openssl = (args) => execFileSync("openssl", args.split(" "), { cwd: dir, stdio: "pipe" });
const issue = (name, more = "") =>
  openssl(
    `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`,
  );
issue("ca");
issue("server", " -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:127.0.0.1,DNS:tickets.invalid");
issue("client", " -CA ca.pem -CAkey ca.key");
openssl("pkcs12 -export -in client.pem -inkey client.key -out client.p12 -passout pass:open-sesame");
writeFileSync(join(dir, "ca.der"), new X509Certificate(read("ca.pem")).raw);
writeFileSync(join(dir, "windows.pem"), `\ufeff${read("ca.pem").toString().replaceAll("\n", "\r\n")}`, "utf16le");

async function listen(server, port = 0) {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server.address().port;
}

// Its answer names the client, and serves as a token too.
const secure = createServer(
  {
    key: read("server.key"),
    cert: read("server.pem"),
    ca: read("ca.pem"),
    requestCert: true,
    rejectUnauthorized: false,
  },
  ({ socket }, response) => {
    const name = socket.authorized ? socket.getPeerCertificate().subject.CN : "nobody";
    response.end(JSON.stringify({ access_token: "issued-token", message: name, returnCode: "00" }));
  },
);
const secureOrigin = `https://127.0.0.1:${await listen(secure)}`;
let answer;
const plain = await httpServer((...args) => answer(...args));

beforeEach(() => {
  plain.requests.length = 0;
  answer = (response) => response.end();
});

afterAll(async () => {
  secure.close().closeAllConnections();
  await plain.close();
  rmSync(dir, { recursive: true });
});

/** Only `env` is read, never the variables of this process. */
function send(url, { method = "GET", options, http = {}, env = {}, version } = {}) {
  const config = { settings: httpSchema.parse(http), dir, version, variable: (name) => env[name] ?? "" };
  const context = { allow: { http: [new URL(url).origin] }, signal: new AbortController().signal };
  return openHttp(config).operations["http.request"].run([method, url, options], context);
}

function replyTo(bytes, headers, settings) {
  answer = (response) => response.writeHead(200, headers).end(bytes);
  return send(plain.origin, { http: { [plain.origin]: settings ?? {} } });
}

describe("a body", () => {
  const text = Array.from({ length: 3000 }, (_, index) => index * 7919).join();

  test.each([
    ["gzip", gzipSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
    ["br", brotliCompressSync],
    ["gzip, br", (plainText) => brotliCompressSync(gzipSync(plainText))],
  ])("in %s is read whole or not at all", async (coding, compress) => {
    const bytes = compress(text);
    const headers = { "content-encoding": coding };
    expect((await replyTo(bytes, headers, { maxResponseBytes: text.length })).text).toBe(text);
    await expect(replyTo(bytes, headers, { maxResponseBytes: text.length - 1 })).rejects.toThrow("is over");
    for (const end of [bytes.length >> 1, -1]) {
      await expect(replyTo(bytes.subarray(0, end), headers)).rejects.toThrow("body is incomplete or damaged");
    }
    expect((await replyTo("", headers)).text).toBe("");
  });

  const iconv = (content, to) => execFileSync("iconv", ["-f", "UTF-8", "-t", to], { input: content });
  const xml = (name) => `<?xml version="1.0" encoding="${name}"?><a>[Grüße!]</a>`;

  linuxTest.each([
    ["text/plain; charset=IBM-1047", "[Grüße!]", "IBM1047"],
    ["text/plain; charset=cp037", "[Grüße!]", "IBM037"],
    ["text/plain; charset=ebcdic-cp-ch", "[Grüße!]", "IBM500"],
    ['text/plain; charset="IBM01140"', "5 €", "IBM1140"],
    ["text/plain; charset=IBM-1047", "converted on the way", "UTF-8"],
    ["application/xml", xml("ISO-8859-1"), "ISO-8859-1"],
    ["application/xml", xml("IBM-273"), "IBM273"],
    ["application/xml", xml("UTF-16"), "UTF-16"],
    ["application/xml", xml("UTF-16"), "UTF-16BE"],
    ["application/xml", xml("UTF-16"), "UTF-8"],
    ["application/xml", xml("IBM-1047"), "UTF-8"],
    ["text/xml; charset=ISO-8859-1", xml("UTF-8"), "ISO-8859-1"],
  ])("of %s that says %s is read from %s", async (type, content, encoding) => {
    expect((await replyTo(iconv(content, encoding), { "content-type": type })).text).toBe(content);
  });

  test.each(["IBM1047", "UTF-8"])("labelled as EBCDIC gives away no secret that is in %s", async (encoding) => {
    const bytes = iconv("Key:sesame", encoding);
    answer = (response) => response.writeHead(200, { "content-type": "text/plain; charset=IBM-1047" }).end(bytes);
    const http = { [plain.origin]: { secretHeaders: { "X-Key": "${KEY}" } } };
    const { text: shown, base64 } = await send(plain.origin, { http, env: { KEY: "sesame" } });
    expect([shown, base64]).toEqual(["Key:[secret]", undefined]);
  });
});

test("a header's bytes are read as Latin-1, as in fetch", async () => {
  const value = Buffer.from("5 €").toString("latin1");
  expect((await replyTo(Buffer.alloc(0), { "x-price": value })).headers["x-price"]).toBe(value);
});

test("a POST that is answered with 421 is sent once", async () => {
  answer = (response) => response.writeHead(421).end();
  expect((await send(plain.origin, { method: "POST", options: { body: "a" } })).status).toBe(421);
  expect(plain.requests).toHaveLength(1);
});

test("a port that browsers block can be reached", async () => {
  const server = createPlainServer((_, response) => response.end("here"));
  onTestFinished(() => server.close().closeAllConnections());
  const port = await listen(server, 10080).catch(() => listen(server, 6566));
  expect((await send(`http://127.0.0.1:${port}`)).text).toBe("here");
});

test.each(["directly", "through a proxy"])("a request that is sent %s may take over 300 s", async (route) => {
  const url = route === "directly" ? plain.origin : "http://tickets.invalid";
  const held = new Promise((resolve) => (answer = resolve));
  const reply = send(url, { options: { timeoutMs: 900_000 }, version: 2, env: { HTTP_PROXY: plain.origin } });
  const response = await held;
  for (const ms of [0, 400_000]) undiciTimers.tick(ms);
  response.end("late");
  expect((await reply).text).toBe("late");
});

describe("TLS", () => {
  const identity = { ca: "ca.pem", cert: "client.pem", key: "client.key" };
  const env = { PHRASE: "open-sesame", WRONG: "wrong" };
  const nameWith = async (tls) =>
    JSON.parse((await send(secureOrigin, { http: { [secureOrigin]: { tls } }, env })).text).message;

  test.each([
    [{ ca: "ca.pem" }, "nobody"],
    [{ ca: "ca.der" }, "nobody"],
    [{ ca: "windows.pem" }, "nobody"],
    [identity, "client"],
    [{ ca: "ca.pem", cert: "client.p12", passphrase: "${PHRASE}" }, "client"],
  ])("with %j connects as %s", async (tls, name) => expect(await nameWith(tls)).toBe(name));

  test.each([
    [undefined, "certificate"],
    [{ ca: "client.pem" }, "certificate"],
    [{ ca: "none.pem" }, "tls.ca none.pem: there is no such file."],
    [{ ca: "ca.key" }, "tls.ca ca.key should hold certificates"],
    [{ ...identity, key: "server.key" }, "can be read from client.pem and server.key"],
    [{ cert: "client.p12", passphrase: "${WRONG}" }, "can be read from client.p12"],
    [{ cert: "client.p12", passphrase: "${UNSET}" }, "UNSET, which is not set"],
    [{ key: "client.key" }, "tls needs cert"],
  ])("with %j fails", (tls, message) => expect(nameWith(tls)).rejects.toThrow(message));

  test("settings serve their own origin alone, also when it is a token server", async () => {
    const oauth = { tokenUrl: `${secureOrigin}/token`, clientId: "hllx", clientSecret: "${PHRASE}" };
    const ask = (origin) =>
      send(plain.origin, { http: { [plain.origin]: { oauth }, [origin]: { tls: identity } }, env });
    await expect(ask("https://other.invalid")).rejects.toThrow("certificate");
    await ask(secureOrigin);
    expect(plain.requests.map(({ headers }) => headers.authorization)).toEqual(["Bearer issued-token"]);
  });

  test("a remote ZMF gets the client certificate, from a path in its project", async () => {
    const project = folder({
      "hllx.yaml": `zmf: { url: "${secureOrigin}", tls: { ca: certs/ca.pem, cert: certs/both.pem } }`,
      ".env": "HLLX_ZMF_USER=HLLXSRV\nHLLX_ZMF_PASSWORD=Pa55w0rd",
      "certs/ca.pem": read("ca.pem"),
      "certs/both.pem": Buffer.concat([read("client.pem"), read("client.key")]),
    });
    const host = await openHost({ dir: project, lazy: true });
    onTestFinished(() => host.close());
    expect(await host.sendService("REASONS SERVICE LIST", {}, { userid: "WSER58" })).toMatchObject({
      message: "client",
    });
  });

  test("passes through a proxy's tunnel, and the server's name is still checked", async () => {
    const asked = vi.fn();
    const proxy = createPlainServer().on("connect", ({ url, headers }, socket) => {
      asked(url, headers["proxy-authorization"]);
      const onward = connect(secure.address().port, "127.0.0.1");
      socket.write("HTTP/1.1 200 OK\r\n\r\n");
      for (const end of [socket, onward]) end.on("error", () => end.destroy());
      socket.pipe(onward).pipe(socket);
    });
    onTestFinished(() => void proxy.close());
    const HTTPS_PROXY = `me:p%40ss@127.0.0.1:${await listen(proxy)}`;
    const ask = (url) => send(url, { http: { [url]: { tls: identity } }, version: 2, env: { HTTPS_PROXY } });
    expect((await ask("https://tickets.invalid")).text).toContain('"client"');
    expect(asked).toHaveBeenCalledWith("tickets.invalid:443", `Basic ${btoa("me:p@ss")}`);
    await expect(ask("https://other.invalid")).rejects.toThrow("does not match");
  });
});

describe("a proxy", () => {
  test("gets plain HTTP with its whole URL", async () => {
    const ask = () => send("http://tickets.invalid/a?b", { version: 2, env: { http_proxy: plain.origin } });
    await ask();
    expect(plain.requests).toMatchObject([{ url: "http://tickets.invalid/a?b", headers: { host: "tickets.invalid" } }]);
    answer = (response) => response.writeHead(407).end();
    await expect(ask()).rejects.toThrow("407");
  });

  test("serves the exits of a version 2 project", async () => {
    for (const name of ["no_proxy", "NO_PROXY"]) vi.stubEnv(name, "");
    vi.stubEnv("http_proxy", plain.origin);
    onTestFinished(() => void vi.unstubAllEnvs());
    answer = (response) => response.end("proxied");
    const { host } = await hostOn({
      "hllx.yaml": `version: 2\nexits: { PCRE00XM: { module: a.ts, allow: { http: ["http://tickets.invalid"] } } }`,
      "a.ts": exit(`console.log(await (await fetch("http://tickets.invalid")).text());`),
    });
    expect((await host.call("PCRE00XM", {})).output).toEqual(["proxied"]);
  });

  const chosen = (url, env, version = 2) =>
    proxyFor(new URL(url), { version, variable: (name) => ({ HTTP_PROXY: "general:1", ...env })[name] ?? "" })
      ?.hostname;

  test("is used in version 1 only if Node is told to", () => {
    expect(chosen("http://a.example", {}, 1)).toBeUndefined();
    expect(chosen("http://a.example", { NODE_USE_ENV_PROXY: "1" }, 1)).toBe("general");
    expect(chosen("http://a.example", { NODE_OPTIONS: "--use-env-proxy" }, 1)).toBe("general");
  });

  test("is chosen by the scheme, and a bad value is not repeated", () => {
    const env = { HTTPS_PROXY: "http://secure:1" };
    expect([chosen("http://a.example", env), chosen("https://a.example", env)]).toEqual(["general", "secure"]);
    expect(() => chosen("http://a.example", { HTTP_PROXY: "ftp://me:pw@x" })).toThrow(/^(?!.*pw@).*HTTP_PROXY should/);
  });

  test.each([
    ["http://localhost:8080", "", false],
    ["http://127.0.0.2", "", false],
    ["http://[::1]", "", false],
    ["http://a.example", "x, *", false],
    ["http://a.b.example", "x .B.example", false],
    ["http://ab.example", "b.example", true],
    ["https://a.example", "a.example:443", false],
    ["http://a.example", "a.example:443", true],
    ["http://192.0.2.7", "192.0.2.0/24", false],
    ["http://192.0.2.7", "192.0.2.0/30,2.7,192.0.2.0/99", true],
    ["http://[2001:db8::1]", "2001:db8::/32", false],
    ["http://[2001:db8::1]:81", "[2001:db8::1]:81", false],
  ])("for %s with NO_PROXY=%s is used: %s", (url, NO_PROXY, isUsed) => {
    expect(chosen(url, { NO_PROXY })).toBe(isUsed ? "general" : undefined);
  });
});
