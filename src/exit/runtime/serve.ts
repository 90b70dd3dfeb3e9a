// What the runtimes of all languages share: the console, service requests, and the beginning and end of a call.
import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import type { Ask } from "../ask.ts";
import type { WebRuntime } from "../web/runtime.ts";
import { installConsole } from "./console.ts";
import { describeThrow } from "./describe-throw.ts";
import { Fault } from "./fault.ts";
import type { Globals } from "./globals.ts";
import { createRequests } from "./requests.ts";
import type { Ending, Post, Send, ServiceReply, Start } from "./wire.ts";

// Taken now, before the exit can replace them.
const { parse, stringify } = JSON;
const { setPrototypeOf } = Reflect;

/** Runs the exit for one call. A throw is its failure. */
export type RunExit = (start: Start) => Promise<Ending>;

/** The steps of a call. */
export interface Server {
  /** Takes a Start. */
  begin: (json: string) => void;
  /** Runs the exit for that Start, and sends its ending. */
  run: () => void;
  reply: (json: string) => void;
  web: WebRuntime;
}

/** `prepare` is called at once, while no call is waiting for it. */
export function serve(
  sendToWorker: Post,
  { clock, seedRandom, onRead }: Globals,
  prepare: (ask: Ask, send: Send) => RunExit,
): Server {
  let aborted = false;
  const sendJson: Post = (kind, json) => {
    if (aborted) return;
    const readings = clock.take();
    if (readings) sendToWorker("clock", stringify(readings));
    sendToWorker(kind, json);
  };
  const send: Send = (kind, value) => sendJson(kind, stringify(value));
  const abort = (thrown: unknown): void => {
    if (!aborted) send("abort", { failure: describeThrow(thrown) });
    aborted = true;
  };

  const beginOutput = installConsole(send);
  const requests = createRequests(sendJson, abort);
  const { ask, request } = requests;
  let current: Start;
  const runExit = prepare(ask, send);

  function begin(json: string): void {
    current = parse(json) as Start;
    // A top level that ran ahead must not notice this step, so it uses no built-in that an exit can change.
    setPrototypeOf(current, null);
    clock.begin(current.clock, current.earlierReadings);
    seedRandom(current.seed);
    beginOutput();
    requests.begin();
  }

  async function run(): Promise<void> {
    let ending: string;
    try {
      ending = endingText(await runExit(current));
      requests.end();
      const open = requests.unanswered();
      if (open) send("warning", [`the exit returned before ${open.operation} had finished. Add await.`, open.stack]);
    } catch (thrown) {
      requests.end();
      ending = stringify({ failure: describeThrow(thrown) } satisfies Ending);
    }
    sendJson("ending", ending);
  }

  return {
    begin,
    run: () => void run(),
    reply: (json) => requests.settle(...(parse(json) as [number, ServiceReply])),
    web: { ask, request, clock, abort, start: () => (onRead(), current) },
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
