import type { Command } from "commander";
import type { Users } from "../../../server/users/index.ts";
import { addCommand, type CommonOptions } from "../../options.ts";
import { columns, complain, print, printJson, status } from "../../terminal.ts";

const help = `
Only a hash of the secret is stored, so it cannot be shown again. Adding a user
again replaces the secret. A running host sees each change at once.

Example:
  SECRET=$(hllx user add WSER58)`;

export function register(program: Command): void {
  const user = program.command("user").description("say who may log in to hllx serve");
  addCommand(user, "add")
    .description("add a user, and print the new secret")
    .argument("<id>", "the user id")
    .addHelpText("after", help)
    .action(add);
  addCommand(user, "revoke").description("remove a user, at once").argument("<id>", "the user id").action(revoke);
  addCommand(user, "list").description("list the users").action(list);
}

async function withUsers<T>(dir: string, work: (users: Users) => Promise<T>): Promise<T> {
  const [{ loadConfig }, { openUsers }] = await Promise.all([
    import("../../../config/load.ts"),
    import("../../../server/users/index.ts"),
  ]);
  const users = openUsers(loadConfig(dir));
  try {
    return await work(users);
  } finally {
    await users.close();
  }
}

async function add(id: string, { dir, json }: CommonOptions): Promise<void> {
  const userid = (await import("../../../host/identity.ts")).readUserid(id);
  const { hashOf, newSecret } = await import("../../../server/secrets.ts");
  const secret = newSecret();
  const { replaced } = await withUsers(dir, (users) => users.add(userid, hashOf(secret)));
  if (json) return printJson({ userid, secret, replaced });
  if (replaced) complain(`The earlier secret of ${userid} no longer works.`);
  print(secret);
}

async function revoke(id: string, { dir, json }: CommonOptions): Promise<void> {
  const userid = (await import("../../../host/identity.ts")).readUserid(id);
  const revoked = await withUsers(dir, (users) => users.revoke(userid));
  if (json) printJson({ userid, revoked });
  else if (revoked) print(`${userid} is revoked.`);
  else complain(`${userid} is not a user. \`hllx user list\` lists them.`);
  if (!revoked) process.exitCode = status.warning;
}

async function list({ dir, json }: CommonOptions): Promise<void> {
  const found = (await withUsers(dir, (users) => users.list())).map(({ userid, addedAt }) => ({ userid, addedAt }));
  if (json) printJson(found);
  else if (found.length === 0) complain("There are no users. `hllx user add ID` makes one.");
  else print(...columns([["User", "Secret made"], ...found.map(({ userid, addedAt }) => [userid, addedAt])]));
}
