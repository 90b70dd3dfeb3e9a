// node:sqlite blocks its thread and cannot be interrupted, so each connection is a process that we can kill.
import { fork } from "node:child_process";
import { compileCacheOptions } from "../../common/compile-cache.ts";
import { ownModule } from "../../common/own-files.ts";
import { ownProcessOptions } from "../../common/own-process.ts";
import { ServiceError } from "../service.ts";
import { sqlLimits, type Connection, type Outcome } from "./connection.ts";

/** What the process sends: once when it is ready, and then once for each command. */
export interface SqliteReply {
  result: Outcome | { error: string };
  inTransaction: boolean;
}

export async function connectSqlite(path: string): Promise<Connection> {
  const child = fork(ownModule("services/sql/sqlite-process"), [path, String(process.pid)], {
    execArgv: ["--no-warnings", ...compileCacheOptions()],
    ...ownProcessOptions(),
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  let isUsable = true;
  let inTransaction = false;
  let awaited = Promise.withResolvers<SqliteReply>();
  child.on("message", (reply: SqliteReply) => awaited.resolve(reply));
  const gone = new Promise<void>((resolve) => {
    const end = (error: string): void => {
      isUsable = false;
      awaited.resolve({ result: { error }, inTransaction: false });
      resolve();
    };
    child.on("error", (error: NodeJS.ErrnoException) => end(`SQLite's process failed (${error.code ?? "no code"}).`));
    child.on("exit", () =>
      end(`SQLite's process ended, perhaps at its limit of ${sqlLimits.sqliteMemoryMb} MB of memory.`),
    );
  });

  async function reply(): Promise<Outcome> {
    const message = await awaited.promise;
    inTransaction = message.inTransaction;
    if ("error" in message.result) throw new ServiceError(message.result.error);
    return message.result;
  }

  await reply();
  // An idle connection does not keep a script from ending.
  child.unref();
  child.channel?.unref();
  return {
    get isUsable() {
      return isUsable;
    },
    get inTransaction() {
      return inTransaction;
    },
    run(command) {
      awaited = Promise.withResolvers();
      child.send(command);
      return reply();
    },
    close() {
      child.ref();
      child.kill("SIGKILL");
      return gone;
    },
  };
}
