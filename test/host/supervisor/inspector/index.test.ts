import { spawn } from "node:child_process";
import { once } from "node:events";
import { get } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createHost } from "hllx";
import { expect, onTestFinished, test } from "vitest";
import { openHost } from "../../../../src/host/host.ts";
import { Inspector } from "../../../../src/host/supervisor/inspector/index.ts";
import { commandFile, folder } from "../../../support/project.ts";
import { minimal, site } from "../../../services/zmf/packages/functions.ts";
import { attach } from "./support.ts";

const files = {
  "hllx.yaml":
    "limits: { cpuMs: 50, wallMs: 200 }\nexits:\n  PCRE0101: exits/my rule é.ts\n  PCRE0102: exits/other.ts\n",
  "exits/my rule é.ts": `import { defineExit } from "hllx/exit";
type Erased = string;

export default defineExit("PCRE", async ({ data, vpool }) => {
  const name: Erased = data.applName;
  await vpool.get("POOL", "Name");
  if (name === "FAIL") throw new Error("no good");
  return { shortMsg: "Seen " + name };
});
`,
  "exits/other.ts": `export default function ({ data }) {
  while (data.applName === "HOG") (globalThis.kept ??= []).push(new Array(1e5).fill(1));
}
`,
};
const urlOf = (dir, name = "exits/my rule é.ts") => pathToFileURL(join(dir, name)).href;

/** Starts the command, and waits until it names the debugger's address. */
async function inspectCommand(dir, args) {
  const child = spawn(process.execPath, [commandFile, ...args, "--inspect-port", "0"], { cwd: dir });
  onTestFinished(() => void child.kill());
  let [stdout, stderr] = ["", ""];
  child.stdout.on("data", (text) => (stdout += text));
  const ended = once(child, "close").then(([status]) => ({ status, stdout }));
  const url = await new Promise((resolve, reject) => {
    child.stderr.on("data", (text) => /ws:\S+\n/.test((stderr += text)) && resolve(/ws:\S+/.exec(stderr)[0]));
    void ended.then(() => reject(new Error(stderr)));
  });
  return { url, ended };
}

test("hllx call --inspect waits, stops at a breakpoint in the TypeScript, and has no time limits", async () => {
  const dir = folder(files);
  const { url, ended } = await inspectCommand(dir, ["call", "PCRE0101", "--set", "applName=ACTP", "--json"]);
  const [target] = await (await fetch(`http://${new URL(url).host}/json/list`)).json();
  expect(target).toMatchObject({ type: "node", webSocketDebuggerUrl: url });

  const client = await attach(url);
  await client.start();
  expect((await client.paused()).file).toBe(urlOf(dir));
  await client.breakAt(urlOf(dir), 7);
  await client.ask("Debugger.resume");
  const stop = await client.paused();
  expect(stop).toMatchObject({ file: urlOf(dir), line: 7 });
  expect(await stop.evaluate("[name, typeof process, typeof WebAssembly].join()")).toBe("ACTP,undefined,undefined");
  await stop.evaluate("for (const end = Date.now() + 150; Date.now() < end; ); data.packageTitle = 'By hand'");
  await sleep(300);
  await client.ask("Debugger.stepOver");
  expect((await client.paused()).line).toBe(8);
  await client.ask("Debugger.resume");

  const { status, stdout } = await ended;
  expect(JSON.parse(stdout)).toMatchObject({ shortMsg: "Seen ACTP", data: { packageTitle: "By hand" } });
  expect(status).toBe(0);
});

test("hllx trace replay --inspect stops in a call recorded by the library, which itself takes no debugger", async () => {
  const dir = folder({ ...files, "hllx.yaml": "exits: { PCRE0101: exits/my rule é.ts }" });
  const inspector = await Inspector.open(0, () => expect.unreachable());
  onTestFinished(() => inspector.close());
  const host = await createHost({ dir, inspector, inspect: true });
  await host.command("HT,Y");
  await host.call("PCRE0101", { applName: "PAST" }).finally(() => host.close());

  const { url, ended } = await inspectCommand(dir, ["trace", "replay", "TRC00001:1"]);
  const client = await attach(url);
  await client.start();
  await client.paused();
  await client.breakAt(urlOf(dir), 8);
  await client.ask("Debugger.resume");
  const stop = await client.paused();
  expect([stop.line, await stop.evaluate("name")]).toEqual([8, "PAST"]);
  await client.ask("Debugger.resume");
  expect((await ended).status).toBe(0);
});

test("breakpoints outlast a failed call, a debugger may leave and return, and a lost enclave waits anew", async () => {
  const dir = folder(files);
  const urls = [];
  const inspector = await Inspector.open(0, (url) => urls.push(url));
  const host = await openHost({ dir, lazy: true, inspector });
  onTestFinished(() => host.close().then(() => inspector.close()));

  const failing = host.call("PCRE0101", { applName: "FAIL" });
  await expect.poll(() => urls.length, { timeout: 30_000 }).toBe(1);
  const first = await attach(urls[0]);
  await first.start();
  await first.paused();
  await first.breakAt(urlOf(dir), 8);
  await first.ask("Debugger.resume");
  expect((await failing).failure.message).toMatch(/^exits\/my rule é\.ts:7: .*no good/);

  const next = host.call("PCRE0101", { applName: "NEXT" });
  expect((await first.paused()).line).toBe(8);
  first.socket.close();
  expect((await next).shortMsg).toBe("Seen NEXT");

  const second = await attach(urls[0]);
  await second.start();
  const hog = host.call("PCRE0102", { applName: "HOG" });
  expect((await second.paused()).file).toBe(urlOf(dir, "exits/other.ts"));
  second.socket.close();
  expect((await hog).failure.code).toBe("MEMORY_LIMIT");

  const last = host.call("PCRE0102", {});
  await expect.poll(() => urls.length, { timeout: 30_000 }).toBe(2);
  const third = await attach(urls[1]);
  await third.ask("Runtime.runIfWaitingForDebugger");
  expect((await last).outcome).toBe("proceed");
});

test("the debugger follows into an exit that another one causes, and back", async () => {
  const dir = folder({
    "hllx.yaml": "exits: { PCRE0101: outer.ts, PCRE00XM: inner.ts }\nzmf: { site: site.yaml }",
    "site.yaml": site,
    "outer.ts": `export default async ({ zmf }) => {
      const { returnCode } = await zmf.call("PACKAGE SERVICE CREATE", ${JSON.stringify(minimal)});
      debugger; return { shortMsg: String(returnCode) };\n};`,
    "inner.ts": "export default () => ({ proceed: false });",
  });
  const waiting = Promise.withResolvers();
  const inspector = await Inspector.open(0, waiting.resolve);
  const host = await openHost({ dir, lazy: true, inspector });
  onTestFinished(() => host.close().then(() => inspector.close()));

  const result = host.call("PCRE0101", {});
  const client = await attach(await waiting.promise);
  await client.start();
  for (const name of ["outer.ts", "inner.ts", "outer.ts"]) {
    expect((await client.paused()).file).toBe(urlOf(dir, name));
    await client.ask("Debugger.resume");
  }
  expect(Number((await result).shortMsg)).toBe(8);
});

async function offered() {
  const received = [];
  let url;
  const inspector = await Inspector.open(0, (address) => (url = new URL(address)));
  onTestFinished(() => inspector.close());
  inspector.offer((json) => received.push(json));
  return { url, received };
}

function statusOf(url, path, headers) {
  return new Promise((resolve, reject) => {
    const done = (response) => resolve(response.destroy().statusCode);
    get({ host: url.hostname, port: url.port, path, headers }, done).on("upgrade", done).on("error", reject);
  });
}

test("a request from a web page is refused, as is a wrong path or a second debugger", async () => {
  const { url } = await offered();
  const upgrade = {
    connection: "Upgrade",
    upgrade: "websocket",
    "sec-websocket-version": "13",
    "sec-websocket-key": Buffer.alloc(16).toString("base64"),
  };
  expect(url.href).toMatch(/^ws:\/\/127\.0\.0\.1:\d+\/[\da-f-]{36}$/);
  const pages = [{ host: "localhost.page.example" }, { origin: "https://page.example" }, { origin: "null" }];
  for (const headers of [...pages, { origin: `http://${url.host}` }]) {
    expect(await statusOf(url, "/json/list", headers)).toBe(403);
    expect(await statusOf(url, url.pathname, { ...upgrade, ...headers })).toBe(403);
  }
  expect(await statusOf(url, "/json/version", { host: "localhost" })).toBe(200);
  expect(await statusOf(url, "/", upgrade)).toBe(404);
  await attach(url);
  expect(await statusOf(url, url.pathname, { ...upgrade, origin: "devtools://devtools" })).toBe(409);
});

test("only commands are passed on, each on one line", async () => {
  const { url, received } = await offered();
  const client = await attach(url);
  client.socket.send('{\n"id": 1,\n"method": "Runtime.enable"\n}');
  for (const text of ["not JSON", "null", '{"id":"1","method":"x"}']) {
    client.socket.send(text);
    expect((await client.take(({ error }) => error)).error.code).toBe(-32600);
  }
  expect(received).toEqual(['{"id":1,"method":"Runtime.enable"}']);
});

test("a port that is in use is named, with the way out", async () => {
  const { url } = await offered();
  await expect(Inspector.open(Number(url.port), () => {})).rejects.toThrow(/it is in use.*--inspect-port/);
});
