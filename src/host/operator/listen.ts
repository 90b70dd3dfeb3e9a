import { once } from "node:events";
import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { HllxError, messageOf } from "../../common/errors.ts";
import type { OpenHost } from "../host.ts";
import { findHosts } from "./reach.ts";
import { newSocketName, socketFolder, withAddress, type SocketReply, type SocketRequest } from "./socket.ts";

const maxRequestChars = 100_000;
const requestTimeoutMs = 10_000;

type CommandTarget = Pick<OpenHost, "config" | "log" | "command">;

/** Lets `hllx command` reach this host, until the returned function is called. A failure is only logged. */
export async function listenForCommands(host: CommandTarget): Promise<() => void> {
  const folder = socketFolder(host.config.dir);
  const name = newSocketName();
  const server = createServer((socket) => serveConnection(socket, host)).unref();
  const logFailure = (error: unknown): void =>
    host.log.error({ cause: messageOf(error) }, "HLXC009E hllx command cannot reach this host");
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    chmodSync(folder, 0o700);
    // A socket that does not listen yet would be removed as stale, so it gets its final name afterwards.
    const draft = process.platform === "win32" ? name : name.replace(/sock$/, "new");
    await withAddress(folder, draft, (address) => once(server.listen(address), "listening"));
    if (draft === name) writeFileSync(join(folder, name), "");
    else renameSync(join(folder, draft), join(folder, name));
    server.on("error", logFailure);
    // Called for its side effect: it removes the sockets of killed hosts.
    await findHosts(host.config.dir);
  } catch (error) {
    logFailure(error);
  }
  return () => {
    if (!server.listening) return;
    server.close();
    rmSync(join(folder, name), { force: true });
  };
}

function serveConnection(socket: Socket, host: CommandTarget): void {
  let received = "";
  socket.unref().setTimeout(requestTimeoutMs, () => socket.destroy());
  socket.on("error", () => socket.destroy());
  socket.setEncoding("utf8").on("data", function take(chunk: string) {
    received += chunk;
    if (received.length > maxRequestChars) return void socket.destroy();
    if (!received.includes("\n")) return;
    socket.off("data", take).setTimeout(0);
    void answer(received, host).then((reply) => socket.end(`${JSON.stringify(reply)}\n`));
  });
}

async function answer(line: string, host: CommandTarget): Promise<SocketReply> {
  try {
    const { version, text = "", userid } = JSON.parse(line) as Partial<SocketRequest>;
    if (version !== 1) throw new HllxError("BAD_STATE", "The host runs another version of hllx. Restart it.");
    let hasWarnings = false;
    const lines = await host.command(text, { userid, onWarning: () => (hasWarnings = true) });
    return { lines, hasWarnings };
  } catch (error) {
    return { code: error instanceof HllxError ? error.code : "BAD_STATE", message: messageOf(error) };
  }
}
