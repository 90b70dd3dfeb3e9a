import type { Command } from "commander";
import { addCommand, type CommonOptions } from "../../options.ts";

const help = `
Only a hash of the secret is stored, so it cannot be shown again. Adding a user
again replaces the secret. A running host sees each change at once.

Example:
  SECRET=$(hllx user add WSER58)`;

export function register(program: Command): void {
  const user = program.command("user").description("manage the users who may log in to hllx serve");
  addCommand(user, "add")
    .description("add a user, and print the new secret")
    .argument("<id>", "the user id")
    .addHelpText("after", help)
    .action(async (id: string, options: CommonOptions) => (await import("./run.ts")).add(id, options));
  addCommand(user, "revoke")
    .description("remove a user, at once")
    .argument("<id>", "the user id")
    .action(async (id: string, options: CommonOptions) => (await import("./run.ts")).revoke(id, options));
  addCommand(user, "list")
    .description("list the users")
    .action(async (options: CommonOptions) => (await import("./run.ts")).list(options));
}
