import { loadConfig } from "../../../config/load.ts";
import { readUserid } from "../../../host/identity.ts";
import { hashOf, newSecret } from "../../../server/secrets.ts";
import { openUsers, type Users } from "../../../server/users/index.ts";
import type { CommonOptions } from "../../options.ts";
import { columns, printError, print, printJson, status } from "../../terminal.ts";

async function withUsers<T>(dir: string, work: (users: Users) => Promise<T>): Promise<T> {
  const users = openUsers(loadConfig(dir));
  try {
    return await work(users);
  } finally {
    await users.close();
  }
}

export async function add(id: string, { dir, json }: CommonOptions): Promise<void> {
  const userid = readUserid(id);
  const secret = newSecret();
  const { replaced } = await withUsers(dir, (users) => users.add(userid, hashOf(secret)));
  if (json) return printJson({ userid, secret, replaced });
  if (replaced) printError(`The earlier secret of ${userid} no longer works.`);
  print(secret);
}

export async function revoke(id: string, { dir, json }: CommonOptions): Promise<void> {
  const userid = readUserid(id);
  const revoked = await withUsers(dir, (users) => users.revoke(userid));
  if (json) printJson({ userid, revoked });
  else if (revoked) print(`${userid} is revoked.`);
  else printError(`${userid} is not a user. \`hllx user list\` lists them.`);
  if (!revoked) process.exitCode = status.warning;
}

export async function list({ dir, json }: CommonOptions): Promise<void> {
  const found = (await withUsers(dir, (users) => users.list())).map(({ userid, addedAt }) => ({ userid, addedAt }));
  if (json) printJson(found);
  else if (found.length === 0) printError("There are no users. `hllx user add ID` makes one.");
  else print(...columns([["User", "Secret made"], ...found.map(({ userid, addedAt }) => [userid, addedAt])]));
}
