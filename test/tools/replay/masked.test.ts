import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { openHost } from "../../../src/host/host.ts";
import { Replayer } from "../../../src/tools/replay/index.ts";
import { readCalls } from "../../../src/trace/read.ts";
import { httpServer } from "../../support/http-server.ts";
import { exit, writeFiles } from "../../support/project.ts";

const [token, literal, password, phone] = ["tk/81+fd02c7aa", "lit-55e1b0c3", "pw-6b2e9d40", "555-0142"];
const source = (origin, path = "tickets") =>
  exit(`console.log("using", "${literal}");
    const login = await call.http.post("${origin}/login", { query: { api_key: "${literal}" }, json: { p: call.settings.password } });
    await vpool.define(userid, "Kept", 40);
    await vpool.put(userid, "Kept", login.json().access_token);
    const kept = (await vpool.get(userid, "Kept")).trim();
    await call.http.get("${origin}/${path}", { headers: { Authorization: "Bearer " + kept } });
    await call.http.get("${origin}/basic", { headers: { Authorization: "Basic " + btoa("me:" + call.settings.password) } });
    console.log(kept, data.requestorPhone);
    throw new Error("no luck with " + kept + " or ${literal}");`);

let dir, server, replayer, call, result;
const stored = (name) => readFileSync(join(dir, "trace", name), "utf8");
const leaked = (text) => [token, literal, password, phone].filter((secret) => text.includes(secret));

beforeAll(async () => {
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-masked-")));
  server = await httpServer((response) => response.end(JSON.stringify({ access_token: token })));
  writeFiles(dir, {
    "hllx.yaml": `settings: { password: ${password} }
trace: { mask: [requestorPhone] }
exits: { PCRE0001: { module: a.ts, allow: { http: ["${server.origin}"] } } }`,
    "a.ts": source(server.origin),
    "b.ts": source(server.origin, "other"),
  });
  const host = await openHost({ config: loadConfig(dir), lazy: true });
  const run = () => host.call("PCRE0001", { requestorPhone: phone }, { userid: "WSER58" });
  await run();
  await host.command("HT,Y");
  result = await run();
  await host.close();
  [call] = await Array.fromAsync(readCalls(result.trace, { dir }));
  replayer = new Replayer(loadConfig(dir));
});

afterAll(async () => {
  await Promise.all([replayer.close(), server.close()]);
  rmSync(dir, { recursive: true });
});

test("the server and the caller get the real values", () => {
  expect(server.requests[1].headers.authorization).toBe(`Bearer ${token}`);
  expect(result.output[1]).toBe(`${token} ${phone}`);
});

test("neither the trace nor the log has them, whether or not the call was traced", () => {
  expect(stored("HLLXMSG").match(/no luck with MASKED\d\d or MASKED\d\d/g)).toHaveLength(2);
  expect(leaked(readdirSync(join(dir, "trace")).map(stored).join())).toEqual([]);
});

test("the call replays as the same, and the replay shows no credential", async () => {
  const replayed = await replayer.replay(call);
  expect(replayed.replay).toMatchObject({ same: true, differences: [], maskedFields: ["requestorPhone"] });
  expect(leaked(JSON.stringify(replayed))).toEqual([]);
});

test("a request that differs in more than its credential diverges", async () => {
  const other = new Replayer(loadConfig(dir), { module: join(dir, "b.ts") });
  const { replay } = await other.replay(call).finally(() => other.close());
  expect(replay.divergence.number).toBe(5);
});
