// The address space: a child process that stores nothing, so the host may kill it at any moment.
import { flushCompileCache } from "node:module";
import { Piscina } from "piscina";
import { ownScript } from "../common/own-files.ts";
import { firstChannelFd } from "./protocol.ts";

// An ordinary exit would wait for isolates, and one of them may never stop.
function die(): void {
  process.kill(process.pid, "SIGKILL");
}

function fail(error: unknown): void {
  console.error(error);
  die();
}

const workers = Number(process.argv[2]);
// Fixed threads and no abort signals, since ending a worker with a busy isolate is unsafe. Atomics would freeze its timers.
const pool = new Piscina({
  filename: ownScript("address-space/worker"),
  minThreads: workers,
  maxThreads: workers,
  atomics: "disabled",
  recordTiming: false,
});
pool.on("error", fail);
const threadTime = new BigInt64Array(new SharedArrayBuffer(8));
for (let index = 0; index < workers; index++) pool.run({ fd: firstChannelFd + index, threadTime }).then(die, fail);

// The host holds the other end of standard input, and the system closes it however the host ends. This thread does
// nothing else, so no exit can keep it from noticing. It comes last so that the workers start meanwhile.
process.stdin.on("close", die).on("error", die).resume();
flushCompileCache();
