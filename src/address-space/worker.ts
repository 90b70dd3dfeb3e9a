// One thread of the worker pool. It keeps isolates, and carries out the runs that the host sends it.
import { once } from "node:events";
import { flushCompileCache } from "node:module";
import { Socket } from "node:net";
import { availableParallelism } from "node:os";
import type { Entry } from "../exit/runtime/wire.ts";
import { Channel, type Program, type ToHost, type ToWorker } from "./protocol.ts";
import { createCollector } from "./collector.ts";
import { useThreadTimeTotal } from "./cpu-share.ts";
import type { Debuggee } from "./debuggee.ts";
import { ExitIsolate, openDebuggee, type Supervised } from "./isolate.ts";
import { IsolateRun } from "./isolate-run.ts";
import { IsolatePool } from "./isolate-pool.ts";
import { StartLimiter } from "./start-limiter.ts";
import { createWatchdog } from "./watchdog.ts";

/** The worker's one task, which lasts until the host closes the channel. */
export default async function serve({ fd, threadTime }: { fd: number; threadTime: BigInt64Array }): Promise<void> {
  useThreadTimeTotal(threadTime);
  const programs = new Map<number, Program>();
  const runs = new Map<number, IsolateRun>();
  const pool = new IsolatePool(supervise);
  const limiter = new StartLimiter(Math.max(2, availableParallelism()));
  const socket = new Socket({ fd });
  const channel = new Channel<ToHost, ToWorker>(socket, receive);
  const wakeWatchdog = createWatchdog(runs, (megabytes) => channel.send("rss", megabytes));
  const countPassed = createCollector();
  let debuggee: Debuggee | undefined;
  /** Counts down, since the host's numbers for runs count up. */
  let preparationId = 0;

  /** Prepares an enclave under the watchdog. The host hears nothing of it. */
  function supervise(isolate: ExitIsolate, entry: Entry): Promise<Supervised> {
    const id = --preparationId;
    return new Promise((resolve) => {
      const run = new IsolateRun(isolate, {
        send: () => undefined,
        hold(kind) {
          // Only a new process frees the thread. The host resumes the other runs, as after any crash.
          if (kind === "stuck") process.kill(process.pid, "SIGKILL");
        },
        blocked: () => undefined,
        over() {
          runs.delete(id);
          resolve(run.outcome);
        },
      });
      runs.set(id, run);
      run.prepare(entry);
      wakeWatchdog();
    });
  }

  function start(id: number, text: string): void {
    const blank = text.indexOf(" ");
    const programId = Number(text.slice(0, blank));
    const program = programs.get(programId) as Program;
    if (program.debug && !debuggee) {
      debuggee = openDebuggee(program, (json) => channel.send("inspector", 0, json));
      channel.send("debuggee", 0);
    }
    const run = new IsolateRun(pool.acquire(program, debuggee), {
      send: (kind, message) => channel.send(kind, id, message),
      hold: (kind, message) => channel.hold(kind, id, message),
      blocked() {
        // Other runs may have messages that can share the write.
        if (runs.size > 1) channel.flushSoon();
        else channel.flush();
        if (!run.isOver) limiter.leave(id);
      },
      over(reusable) {
        runs.delete(id);
        if (reusable && programs.has(programId)) pool.release(run.isolate);
        else if (reusable) run.isolate.dispose();
        limiter.leave(id);
      },
    });
    runs.set(id, run);
    run.start(text.slice(blank + 1), program.debug ? undefined : () => new ExitIsolate(program));
    wakeWatchdog();
  }

  function receive(kind: ToWorker, id: number, text: string): void {
    // These two may concern a run that is still waiting to start.
    if (kind === "cancel" || kind === "unload") limiter.startAll();
    if (kind === "start") limiter.enter(id, () => start(id, text));
    else if (kind === "reply") runs.get(id)?.reply(text);
    else if (kind === "cancel") runs.get(id)?.stop("cancelled");
    else if (kind === "inspector") debuggee?.receive(text);
    else if (kind === "load") programs.set(id, JSON.parse(text) as Program);
    else {
      pool.drop(programs.get(id) as Program);
      programs.delete(id);
    }
    countPassed(text.length);
  }

  // Node would do this at an ordinary exit, which this process never makes.
  flushCompileCache();
  channel.send("ready", 0);
  await once(socket, "close");
}
