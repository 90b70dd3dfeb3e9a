import { createRequire } from "module";
import { stop } from "./choose-node.js";

const require = createRequire(import.meta.url);

const isWindows = process.platform === "win32";
const forwardedSignals = isWindows ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"];
const interruptGraceMs = 2000;

/** Runs another Node in place of this process or, where Node cannot do that, as a child that this one mirrors. */
export function restart(node, args, { callsDieWithWrapper = false } = {}) {
  if (process.execve && !isWindows) process.execve(node, [node, ...args], process.env);

  // Nothing is ever written to the fourth stream. It closes when this process ends, however that happens.
  const child = require("child_process").spawn(node, args, {
    stdio: ["inherit", "inherit", "inherit", "pipe"],
    env: callsDieWithWrapper ? { ...process.env, HLLX_WRAPPED: "1" } : process.env,
  });
  for (const signal of forwardedSignals) process.on(signal, () => forward(child, signal));
  child.on("error", (error) => stop(`hllx cannot start ${node}: ${error.message}. Install hllx again.`));
  child.on("exit", (status, signal) => {
    if (!signal) process.exit(status);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
    // Reached for the signals that Node ignores, such as SIGPIPE.
    process.exit(128 + require("os").constants.signals[signal]);
  });
}

function forward(child, signal) {
  // A terminal sends Ctrl-C to the child too, and a second one straight after would cut its clean-up short.
  const mayHaveIt = isWindows || (signal === "SIGINT" && require("tty").isatty(0));
  setTimeout(() => child.kill(signal), mayHaveIt ? interruptGraceMs : 0);
}

/** In a child of `restart`, ends this process if the wrapper gets SIGKILL, which it cannot forward. */
export function dieWithWrapper() {
  const hasWrapper = "HLLX_WRAPPED" in process.env;
  delete process.env.HLLX_WRAPPED;
  // Windows ends a process's children with it.
  if (!hasWrapper || isWindows) return;

  // A thread of its own, because the main one may be blocked reading standard input. But starting a thread costs as
  // much as starting Node, so `hllx call` uses one only if it reads standard input or a device.
  const [command, ...args] = process.argv.slice(2);
  if (command === "call" && !args.some((arg) => arg === "-" || arg.startsWith("/dev/"))) {
    watchWrapper().unref();
    return;
  }
  const { Worker } = require("worker_threads");
  new Worker(`(${watchWrapper})()`, { eval: true, stdout: true, stderr: true }).unref();
}

function watchWrapper() {
  const { Socket } = require("net");
  return new Socket({ fd: 3 }).on("close", () => process.kill(process.pid, "SIGKILL")).resume();
}
