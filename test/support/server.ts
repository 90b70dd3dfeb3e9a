import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openHost } from "../../src/host/host.ts";
import { startServer } from "../../src/server/index.ts";
import { hashOf, newSecret } from "../../src/server/secrets.ts";
import { openUsers } from "../../src/server/users/index.ts";
import { writeFiles } from "./project.ts";

export const basic = (userid, secret) => `Basic ${Buffer.from(`${userid}:${secret}`).toString("base64")}`;

/**
 * A server in this process, on a new project with these files and users. `close` it in afterAll.
 * `request(path, { as, json, ...init })` is fetch as one of the users: the first, unless `as` names another or is null.
 */
export async function serverOn(files, { userids = ["WSER58"], ...options } = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  writeFiles(dir, files);
  const host = await openHost({ dir });
  const users = openUsers(host.config);
  const secrets = Object.fromEntries(userids.map((userid) => [userid, newSecret()]));
  for (const userid of userids) await users.add(userid, hashOf(secrets[userid]));
  const server = await startServer({ host, users, port: 0, ...options });

  function request(path, { as = userids[0], json, headers, ...init } = {}) {
    const login = as ? { authorization: basic(as, secrets[as]) } : {};
    const type = json === undefined ? {} : { "content-type": "application/json" };
    const post = json === undefined ? {} : { method: "POST", body: JSON.stringify(json) };
    return fetch(new URL(path, server.url), { ...post, ...init, headers: { ...login, ...type, ...headers } });
  }

  async function close() {
    await server.close();
    await host.close();
    await users.close();
    rmSync(dir, { recursive: true, force: true });
  }

  return { url: server.url, dir, host, users, secrets, request, close };
}
