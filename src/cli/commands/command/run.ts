import { resolve } from "node:path";
import { HllxError } from "../../../common/errors.ts";
import { excerpt, printable } from "../../../common/text.ts";
import { readUserid } from "../../../host/identity.ts";
import { readCommand } from "../../../host/operator/commands.ts";
import { findHosts, type ServingHost } from "../../../host/operator/reach.ts";
import type { CommonOptions } from "../../options.ts";
import { printError, print, printJson, status } from "../../terminal.ts";

/** `hllx command`. Running hosts are found without reading hllx.yaml, because that file may be broken. */
export async function issueCommand(text: string, options: CommonOptions & { pid?: string }): Promise<void> {
  const { name, needsRunningHost } = readCommand(text);
  const dir = resolve(options.dir);
  const hosts = choose(await findHosts(dir), options.pid);
  let lines: string[];
  // A command that needs no running host changes stored state, so sending it to one host is enough.
  if (hosts.length > 0) lines = await sendTo(needsRunningHost ? hosts : hosts.slice(0, 1), text);
  else if (!needsRunningHost) lines = await runLocally(dir, text);
  else {
    // Throws a more useful error if the folder is not a project.
    (await import("../../../config/load.ts")).loadConfig(dir);
    const advice = 'Start one with "hllx serve". "hllx call" needs none: it reads the project each time.';
    throw new HllxError("BAD_STATE", `${name} needs a running host, and none serves ${dir}. ${advice}`);
  }
  if (options.json) printJson(lines);
  else print(...lines.map(printable));
}

function onWarning(): void {
  process.exitCode ??= status.warning;
}

function choose(hosts: ServingHost[], pid: string | undefined): ServingHost[] {
  const chosen = hosts.filter((host) => pid === undefined || String(host.pid) === pid.trim());
  if (pid === undefined || chosen.length > 0) return chosen;
  const running =
    hosts.length > 0 ? `Those that run have ${hosts.map((host) => host.pid).join(", ")}.` : "No host is running.";
  throw new HllxError("BAD_INPUT", `No serving host of this project has process id ${excerpt(pid)}. ${running}`);
}

/** If one host fails, the others still get the command. */
async function sendTo(hosts: ServingHost[], text: string): Promise<string[]> {
  const userid = readUserid(undefined);
  const [only] = hosts;
  if (only && hosts.length === 1) return only.command(text, userid, onWarning);
  const replies = hosts.map(async (host) => {
    const heading = `Host ${host.pid}:`;
    try {
      return [heading, ...(await host.command(text, userid, onWarning))];
    } catch (error) {
      if (!(error instanceof HllxError)) throw error;
      printError(`${heading}\n${error.message}`);
      process.exitCode = error.code === "BAD_STATE" ? status.failed : status.badInput;
      return [];
    }
  });
  return (await Promise.all(replies)).flat();
}

async function runLocally(dir: string, text: string): Promise<string[]> {
  const { openHost } = await import("../../../host/host.ts");
  const host = await openHost({ dir, lazy: true });
  try {
    return await host.command(text, { onWarning });
  } finally {
    await host.close();
  }
}
