// The process behind one SQLite connection. Its arguments are the database's path and the host's process id.
import { flushCompileCache } from "node:module";
import { Worker } from "node:worker_threads";
import { messageOf } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";
import { nothing, sqlLimits, type Command } from "./connection.ts";
import { SqliteFile } from "./sqlite-file.ts";
import type { SqliteReply } from "./sqlite.ts";

const [path = "", hostPid] = process.argv.slice(2);

// A statement blocks the main thread, so a second one must see that memory is running out or that the host was killed.
const watchdog = `
  const { hostPid, maxBytes } = require("node:worker_threads").workerData;
  const end = () => process.kill(process.pid, "SIGKILL");
  setInterval(() => {
    if (process.ppid !== hostPid || process.memoryUsage.rss() > maxBytes) end();
    try { process.kill(hostPid, 0); } catch { end(); }
  }, 100);`;
const workerData = { hostPid: Number(hostPid), maxBytes: sqlLimits.sqliteMemoryMb * 2 ** 20 };
new Worker(watchdog, { eval: true, workerData }).unref();

const file = new SqliteFile(path);

function send(result: SqliteReply["result"]): void {
  process.send?.({ result, inTransaction: file.inTransaction } satisfies SqliteReply);
}

process.on("message", (command: Command) => {
  try {
    send(file.run(command));
  } catch (error) {
    send({ error: excerpt(messageOf(error), 500) });
  }
});
flushCompileCache();
send(nothing);
