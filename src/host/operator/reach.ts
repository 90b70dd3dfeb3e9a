import { once } from "node:events";
import { readdirSync, rmSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join, resolve } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { codeOf, HllxError, messageOf } from "../../common/errors.ts";
import { readSocketName, socketFolder, withAddress, type SocketReply, type SocketRequest } from "./socket.ts";

/** A running `hllx serve`. */
export interface ServingHost {
  pid: number;
  /** Behaves like the host's own `command`, and throws the same errors. */
  command(text: string, userid: string, onWarning?: () => void): Promise<string[]>;
}

const replyTimeoutMs = 120_000;

/** The serving hosts of a project that this machine can reach, by process id. Removes the sockets of dead ones. */
export async function findHosts(projectDir: string): Promise<ServingHost[]> {
  const folder = socketFolder(resolve(projectDir));
  const hosts: ServingHost[] = [];
  for (const name of namesIn(folder)) {
    const owner = readSocketName(name);
    if (!owner) continue;
    const { pid, onThisMachine } = owner;
    const open = (): Promise<Socket> =>
      withAddress(folder, name, async (address) => {
        const socket = connect(address);
        await once(socket, "connect");
        return socket;
      });
    try {
      (await open()).destroy();
      hosts.push({
        pid,
        command: (text, userid, onWarning) => send(open, pid, { version: 1, text, userid }, onWarning),
      });
    } catch (error) {
      if (!["ECONNREFUSED", "ENOENT", "ENOTSOCK"].includes(codeOf(error))) throw unreachable(folder, error);
      // On a shared disk, the socket of a host on another machine refuses us too.
      if (onThisMachine) rmSync(join(folder, name), { force: true });
    }
  }
  return hosts.sort((a, b) => a.pid - b.pid);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (["ENOENT", "ENOTDIR"].includes(codeOf(error))) return [];
    throw unreachable(folder, error);
  }
}

function unreachable(folder: string, error: unknown): HllxError {
  const advice = codeOf(error) === "EACCES" ? " Run this as the user who runs hllx serve, or use POST /commands." : "";
  return new HllxError("BAD_STATE", `The hosts in ${folder} cannot be reached: ${messageOf(error)}.${advice}`);
}

async function send(
  open: () => Promise<Socket>,
  pid: number,
  request: SocketRequest,
  onWarning?: () => void,
): Promise<string[]> {
  let reply: SocketReply;
  try {
    const socket = await open();
    socket.setTimeout(replyTimeoutMs, () => socket.destroy(new Error("timed out")));
    socket.write(`${JSON.stringify(request)}\n`);
    reply = JSON.parse(await readAll(socket)) as SocketReply;
  } catch (cause) {
    const message = `The host with process id ${pid} gave no answer. HLLXMSG shows whether it carried out the command.`;
    throw new HllxError("BAD_STATE", message, { cause });
  }
  if (!("lines" in reply)) throw new HllxError(reply.code, reply.message);
  if (reply.hasWarnings) onWarning?.();
  return reply.lines;
}
