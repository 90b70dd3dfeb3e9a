// What the runtimes of all languages share: the clock, the console, service requests and the enclave's entry function.
import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import type { Ask } from "../ask.ts";
import type { WebRuntime } from "../web/runtime.ts";
import { installClock } from "./clock.ts";
import { installConsole } from "./console.ts";
import { describeThrow } from "./describe-throw.ts";
import { Fault } from "./fault.ts";
import { harden } from "./harden.ts";
import { installRandom } from "./random.ts";
import { createRequests } from "./requests.ts";
import type { Ending, Enter, Post, Send, ServiceReply, Start } from "./wire.ts";

// Taken now, before the exit can replace them.
const { parse, stringify } = JSON;

/** Runs the exit for one call. A throw is its failure. */
export type RunExit = (start: Start) => Promise<Ending>;

/**
 * Sets the enclave up. `prepare` is called at once, while no call is waiting for it. `warmUpText` returns a Start, as
 * JSON, for which the runtime must run none of the exit's code.
 */
export function serve(
  sendToWorker: Post,
  prepare: (ask: Ask, send: Send, runtime: WebRuntime) => RunExit,
  warmUpText?: () => string,
): Enter {
  let aborted = false;
  let warmingUp = false;
  const sendJson: Post = (kind, json) => {
    if (aborted) return;
    const readings = clock.take();
    if (readings) sendToWorker("clock", stringify(readings));
    if (!warmingUp) sendToWorker(kind, json);
  };
  const send: Send = (kind, value) => sendJson(kind, stringify(value));
  const abort = (thrown: unknown): void => {
    if (!aborted) send("abort", { failure: describeThrow(thrown) });
    aborted = true;
  };

  harden();
  (Error as { stackTraceLimit?: number }).stackTraceLimit = 30;
  const clock = installClock();
  const seedRandom = installRandom();
  const beginOutput = installConsole(send);
  const requests = createRequests(sendJson, abort);
  const { ask, request } = requests;
  let current: Start;
  const runExit = prepare(ask, send, { ask, request, clock, abort, start: () => current });

  async function call(start: Start): Promise<void> {
    current = start;
    clock.begin(start.clock, start.earlierReadings);
    seedRandom(start.seed);
    beginOutput();
    requests.begin();
    let ending: string;
    try {
      ending = endingText(await runExit(start));
      requests.end();
      const open = requests.unanswered();
      if (open) send("warning", [`the exit returned before ${open.operation} had finished. Add await.`, open.stack]);
    } catch (thrown) {
      requests.end();
      ending = stringify({ failure: describeThrow(thrown) } satisfies Ending);
    }
    sendJson("ending", ending);
  }

  return (kind, json) => {
    warmingUp = kind === "warmUp";
    if (kind === "start") void call(parse(json) as Start);
    else if (kind === "reply") requests.settle(...(parse(json) as [number, ServiceReply]));
    else if (warmUpText) void call(parse(warmUpText()) as Start);
  };
}

function endingText(ending: Ending): string {
  let json: string;
  try {
    json = stringify(ending);
  } catch (error) {
    throw new Fault("BAD_RESULT", `the exit's return value is not plain data: ${describeThrow(error).message}`);
  }
  if (json.length <= callLimits.messageChars) return json;
  const sizes = `${grouped(json.length)} characters; the limit is ${grouped(callLimits.messageChars)}`;
  throw new Fault("RESULT_LIMIT", `the result has ${sizes}.`);
}
