// The hllx command. A command's index.ts only declares its options. The rest is loaded when the command runs.
import { Command, CommanderError } from "commander";
import { HllxError, messageOf } from "../common/errors.ts";
import { ownVersion } from "../common/own-files.ts";
import { enableProgress } from "../common/progress.ts";
import * as call from "./commands/call/index.ts";
import * as check from "./commands/check/index.ts";
import * as command from "./commands/command/index.ts";
import * as dataset from "./commands/dataset/index.ts";
import * as doctor from "./commands/doctor/index.ts";
import * as init from "./commands/init/index.ts";
import * as layout from "./commands/layout/index.ts";
import * as packages from "./commands/package/index.ts";
import * as points from "./commands/points/index.ts";
import * as relay from "./commands/relay/index.ts";
import * as serve from "./commands/serve/index.ts";
import * as trace from "./commands/trace/index.ts";
import * as user from "./commands/user/index.ts";
import * as vpool from "./commands/vpool/index.ts";
import * as xml from "./commands/xml/index.ts";
import * as zmf from "./commands/zmf/index.ts";
import { addProjectOptions } from "./options.ts";
import { printError, status } from "./terminal.ts";

const program = addProjectOptions(new Command("hllx"))
  .description("Write, test and debug ChangeMan ZMF exits off the mainframe.")
  .version(ownVersion())
  .exitOverride()
  .configureOutput({ outputError: (text) => printError(text.trimEnd()) })
  .showHelpAfterError("Add --help for the usage.")
  .addHelpText("after", "\nExit status: 0 success, 4 refused or warning, 8 failed, 12 bad input or usage.");

for (const { register } of [
  init,
  call,
  packages,
  check,
  doctor,
  points,
  layout,
  xml,
  zmf,
  dataset,
  vpool,
  trace,
  command,
  serve,
  relay,
  user,
])
  register(program);

enableProgress();

// `hllx points | head` closes the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") printError(`Standard output cannot be written: ${error.message}`);
  process.exit(error.code === "EPIPE" ? undefined : status.failed);
});

async function run(): Promise<void> {
  await packages.registerVerbs(program, process.argv);
  await program.parseAsync();
}

// Not awaited, because the built command is a CommonJS script, which has no top-level await.
run().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? status.ok : status.badInput;
  } else if (error instanceof HllxError) {
    printError(error.message);
    process.exitCode = error.code === "BAD_STATE" || error.code === "NOT_AUTHORIZED" ? status.failed : status.badInput;
  } else {
    const stack = process.env.HLLX_DEBUG && error instanceof Error ? error.stack : undefined;
    printError(stack ?? `hllx failed: ${messageOf(error)}\nSet HLLX_DEBUG=1 to see where.`);
    process.exitCode = status.failed;
  }
});
