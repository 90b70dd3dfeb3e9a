import { testHost } from "hllx/testing";
import { afterAll, expect, test, vi } from "vitest";
import { httpServer } from "../../support/http-server.ts";
import { hllxHere } from "../../support/in-process.ts";
import { folder, hostOn } from "../../support/project.ts";
import { sharedHost } from "../runtime/support.ts";

let answer;
const server = await httpServer((...args) => answer(...args));
const stranger = await httpServer();
afterAll(() => Promise.all([server.close(), stranger.close()]));

const cases = {
  DENIED: `fetch("${stranger.origin}").catch((e) => [e.name, e.message, e.cause.rc])`,
  BADHEAD: `fetch(url, { headers: { host: "a" } }).catch((e) => [e.name, e.message])`,
  ABORT: `fetch(url, { signal: AbortSignal.timeout(200) }).catch((e) => e.name)`,
  EARLY: `fetch(url, { signal: AbortSignal.abort("no") }).catch((e) => e)`,
  MANY: `Promise.all(Array.from({ length: 9 }, () => fetch(url, { signal: new AbortController().signal }).then((r) => r.status)))`,
  STREAM: `fetch(url, { method: "POST", duplex: "half", headers: { "content-length": "9" }, body: new Blob(["é"]).stream() }).then((r) => r.text())`,
  BYTES: `http.post(url, { body: new Uint8Array([0, 255]) }).then((r) => [...r.bytes()])`,
  BROKEN: `fetch(url).catch((e) => [e.name, e.message, e.cause.name])`,
  LAZY: `{ for (const name of ["ReadableStream", "TransformStream"]) delete globalThis[name]; return fetch(url).then((r) => r.clone().json()); }`,
  UPLOAD: `{ const body = new FormData(); body.append("a", new Blob([Uint8Array.of(255)])); return fetch(url, { method: "POST", body }).then((r) => r.bytes()); }`,
  LATIN: `http.get(url).then((r) => [r.text, ...r.bytes()])`,
};
const files = {
  "hllx.yaml": `exits: { PCRE00XM: { module: main.js, allow: { http: "${server.origin}" } } }`,
  "main.js": `const url = "${server.origin}/";
    const cases = { ${Object.entries(cases)
      .map(([name, code]) => `${name}: (http) => ${code}`)
      .join(",\n")} };
    export default async ({ userid, http }) => console.log(JSON.stringify(await cases[userid](http)));`,
};
const project = sharedHost(files);

async function run(userid, host = project.host) {
  server.requests.length = 0;
  const { failure, warnings, output } = await host.call("PCRE00XM", {}, { userid });
  expect({ failure, warnings }).toEqual({ warnings: [] });
  return JSON.parse(output[0]);
}

test("fetch has the grants and the checks of http", async () => {
  expect(await run("DENIED")).toEqual([
    "TypeError",
    expect.stringContaining(`allow: { http: ["${stranger.origin}"] }`),
    8,
  ]);
  expect(stranger.connections()).toBe(0);
  expect(await run("BADHEAD")).toEqual(["TypeError", "host is a header that only hllx may set."]);
});

test("a network error is Node's, and reading JSON needs no streams", async () => {
  answer = (response) => response.destroy();
  expect(await run("BROKEN")).toEqual(["TypeError", "fetch failed", "ServiceError"]);
  answer = (response) => response.end('{"a":1}');
  expect(await run("LAZY")).toEqual({ a: 1 });
});

test("a binary upload and an aborted request replay without the server", async () => {
  const { host, dir } = await hostOn(files);
  await host.command("HT,Y");
  answer = (response, { method }, bytes) => method === "POST" && response.end(bytes);
  for (const name of ["UPLOAD", "ABORT"]) await run(name, host);
  await host.close();
  server.requests.length = 0;
  // Each user has a trace of their own.
  for (const [trace, userid] of Object.entries({ TRC00001: "UPLOAD", TRC00002: "ABORT" })) {
    const { stdout } = await hllxHere(["trace", "replay", trace, "--json"], { cwd: dir });
    expect(JSON.parse(stdout)).toMatchObject([{ same: true, userid }]);
  }
  expect(server.requests).toEqual([]);
});

test("an abort closes the request, and the call does not wait for it", async () => {
  const closed = vi.fn();
  answer = (response) => response.on("close", closed);
  expect(await run("ABORT")).toBe("TimeoutError");
  await vi.waitFor(() => expect(closed).toHaveBeenCalledTimes(server.requests.length));
  expect(await run("EARLY")).toBe("no");
  expect(server.requests).toEqual([]);
});

test("requests with signals share the call's limit of six at once", async () => {
  const held = [];
  let most = 0;
  answer = (response) => {
    most = Math.max(most, held.push(response));
    if (held.length === 6) setTimeout(() => held.splice(0).forEach((one) => one.end()), 50);
    else if (server.requests.length === 9 && held.length === 3) held.forEach((one) => one.end());
  };
  expect(await run("MANY")).toEqual(Array(9).fill(200));
  expect(most).toBe(6);
});

test("a stream is sent whole, and http sends and receives bytes", async () => {
  answer = (response, _request, bytes) => response.end(bytes);
  expect(await run("STREAM")).toBe("é");
  expect(await run("BYTES")).toEqual([0, 255]);
  answer = (response) => response.setHeader("content-type", "text/plain; charset=latin1").end(Buffer.of(0xe9));
  expect(await run("LATIN")).toEqual(["é", 0xe9]);
});

test("a stub of http.request answers fetch, and sees UTF-8 as text", async () => {
  const host = testHost({ dir: folder(files) });
  const seen = [];
  host.stub("http.request", "POST").answers((_method, _url, options) => {
    seen.push(options);
    return options.body ? { json: 1 } : { bytes: Uint8Array.of(254) };
  });
  expect([await run("STREAM", host), await run("BYTES", host)]).toEqual(["1", [254]]);
  expect(seen).toEqual([{ body: "é", untyped: true }, { bodyBase64: "AP8=" }]);
});
