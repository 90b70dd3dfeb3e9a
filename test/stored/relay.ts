// The two ends of the relay, for make.ts and the test.
import { join } from "node:path";
import { mkdirSync, writeFileSync } from "node:fs";
import { relayFor } from "../../src/cli/commands/relay/run.ts";
import { loadConfig } from "../../src/config/load.ts";
import { openHost } from "../../src/host/host.ts";
import { startServer } from "../../src/server/index.ts";
import { openUsers } from "../../src/server/users/index.ts";
import { httpServer } from "../support/http-server.ts";

/** Serves a set's project. `send` gives the answer to one request of the relay. */
export async function relayServer(dir) {
  const host = await openHost({ config: loadConfig(dir), lazy: true });
  const users = openUsers(host.config);
  const server = await startServer({ host, users, port: 0 });
  async function send({ path, type, body }) {
    const response = await fetch(new URL(path, server.url), {
      method: "POST",
      headers: { "content-type": type },
      body,
    });
    return { status: response.status, body: await response.text() };
  }
  async function close() {
    await server.close();
    await Promise.all([host.close(), users.close()]);
  }
  return { layouts: host.config.layouts, send, close };
}

/** Runs the exec of `hllx relay` against the project, and gives what passed between them. */
export async function recordRelay(dir, secret) {
  const server = await relayServer(dir);
  const exchanges = [];
  const recorder = await httpServer(async (response, { url, headers, body }) => {
    const request = { path: url, type: headers["content-type"], body };
    const answer = await server.send(request);
    exchanges.push({ request, answer });
    response.writeHead(answer.status).end(answer.body);
  });
  const options = { url: recorder.origin, user: "WSER58", secretDataset: "HLLX.SECRET", timeout: "30" };
  const allow = { http: [recorder.origin], datasets: { read: ["HLLX.SECRET"] } };
  const files = {
    "hllx.yaml": JSON.stringify({ exits: { PUPD00XM: { module: "a.rexx", allow } }, zmf: { site: "site.yaml" } }),
    "site.yaml": JSON.stringify({ datasets: { "HLLX.SECRET": { text: secret } } }),
    "a.rexx": relayFor("PUPD00XM", options, server.layouts),
  };
  mkdirSync(join(dir, "mainframe"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, "mainframe", name), text);
  const mainframe = await openHost({ dir: join(dir, "mainframe") });
  for (const data of [{ userVarLen801: "CC4711", userVarLen401: "OLD" }, { packageTitle: "Grüße [1]" }]) {
    await mainframe.call("PUPD00XM", data, { userid: "WSER58" });
  }
  await Promise.all([mainframe.close(), recorder.close(), server.close()]);
  return exchanges;
}
