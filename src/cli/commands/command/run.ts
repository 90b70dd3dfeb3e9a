import { resolve } from "node:path";
import { HllxError } from "../../../common/errors.ts";
import { excerpt, printable } from "../../../common/text.ts";
import { readUserid } from "../../../host/identity.ts";
import { readCommand } from "../../../host/operator/commands.ts";
import { findHosts, type ServingHost } from "../../../host/operator/reach.ts";
import type { CommonOptions } from "../../options.ts";
import { complain, print, printJson, status } from "../../terminal.ts";

/** `hllx command`. A serving host is found without hllx.yaml, which may be the very thing that is broken. */
export async function issueCommand(text: string, options: CommonOptions & { pid?: string }): Promise<void> {
  const { name, needsRunningHost } = readCommand(text);
  const dir = resolve(options.dir);
  const hosts = choose(await findHosts(dir), options.pid);
  let lines: string[];
  // What needs no running host is stored, and so one host does it for all.
  if (hosts.length > 0) lines = await sendTo(needsRunningHost ? hosts : hosts.slice(0, 1), text);
  else if (!needsRunningHost) lines = await carryOutHere(dir, text);
  else {
    // If this is no project at all, that is the thing to say.
    (await import("../../../config/load.ts")).loadConfig(dir);
    const advice = 'Start one with "hllx serve". "hllx call" needs none: it reads the project each time.';
    throw new HllxError("BAD_STATE", `${name} needs a running host, and none serves ${dir}. ${advice}`);
  }
  if (lines.some((line) => /^(?:HLX|CMN).\d{3}W |^CMN.405I /.test(line))) process.exitCode ??= status.warning;
  if (options.json) printJson(lines);
  else print(...lines.map(printable));
}

function choose(hosts: ServingHost[], pid: string | undefined): ServingHost[] {
  const chosen = hosts.filter((host) => pid === undefined || String(host.pid) === pid.trim());
  if (pid === undefined || chosen.length > 0) return chosen;
  const running = hosts.length > 0 ? `Those that run have ${hosts.map((host) => host.pid).join(", ")}.` : "None runs.";
  throw new HllxError("BAD_INPUT", `No serving host of this project has process id ${excerpt(pid)}. ${running}`);
}

/** One host's failure does not keep the command from the others. */
async function sendTo(hosts: ServingHost[], text: string): Promise<string[]> {
  const userid = readUserid(undefined);
  const [only] = hosts;
  if (only && hosts.length === 1) return only.command(text, userid);
  const replies = hosts.map(async (host) => {
    const heading = `Host ${host.pid}:`;
    try {
      return [heading, ...(await host.command(text, userid))];
    } catch (error) {
      if (!(error instanceof HllxError)) throw error;
      complain(`${heading}\n${error.message}`);
      process.exitCode = error.code === "BAD_STATE" ? status.failed : status.badInput;
      return [];
    }
  });
  return (await Promise.all(replies)).flat();
}

async function carryOutHere(dir: string, text: string): Promise<string[]> {
  const { openHost } = await import("../../../host/host.ts");
  const host = await openHost({ dir, lazy: true });
  try {
    return await host.command(text);
  } finally {
    await host.close();
  }
}
