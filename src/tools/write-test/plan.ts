import { readPoint } from "../../areas/points.ts";
import type { Config } from "../../config/load.ts";
import { ExitTable } from "../../host/dispatch/exit-table.ts";
import { exchangesOf, type Exchange } from "../replay/exchanges.ts";
import type { Replayer } from "../replay/index.ts";
import type { StoredCall } from "../../trace/read.ts";
import type { CallEvent, CallRecord } from "../../trace/record.ts";
import type { TestPlan } from "./source.ts";

const verbs = { proceed: "proceeds", refused: "refuses", failed: "fails", skipped: "is skipped" } as const;

/** Plans a test that repeats `call` with `module`, and expects the result in `record`. */
export async function planTest(
  config: Config,
  replayer: Replayer,
  call: StoredCall,
  { record, module }: { record: CallRecord; module: string },
): Promise<TestPlan> {
  const point = readPoint(call.point);
  const { outcome, shortMsg, failure } = record.result;
  const detail = failure ? ` with ${failure.code}` : shortMsg ? `: ${shortMsg}` : "";
  return {
    title: `${point.name} ${verbs[outcome]} for the call ${call.reference} of ${call.startedAt.slice(0, 10)}${detail}`,
    record,
    ordered: overlaps(record.events) && (await dependsOnOrder(replayer, record)),
    module: (await chosenModule(config, call)) === module ? undefined : module,
    wallMs: (config.exits.get(point.name) ?? config).limits.wallMs,
  };
}

async function chosenModule(config: Config, { point, userid, origin }: CallRecord): Promise<string | undefined> {
  const chosen = new ExitTable(config).choose(readPoint(point), userid, origin);
  if (typeof chosen === "string") return undefined;
  // The defined module may not build, which may be why --module was given.
  return (await chosen.catch(() => undefined))?.bundle.name;
}

function overlaps(events: readonly CallEvent[]): boolean {
  let open = 0;
  return events.some(({ kind }) => (open += kind === "request" ? 1 : kind === "reply" ? -1 : 0) > 1);
}

/** Tries the replies in the order of their requests, and in the reverse. */
async function dependsOnOrder(replayer: Replayer, record: CallRecord): Promise<boolean> {
  const exchanges = exchangesOf(record.events);
  const asked = ({ operation, args }: Exchange, id: number): CallEvent => ({
    kind: "request",
    atMs: 0,
    id,
    operation,
    args: [...args],
  });
  const replies = exchanges.flatMap(({ reply }, id): CallEvent[] =>
    reply ? [{ kind: "reply", atMs: 0, id, reply }] : [],
  );
  for (const order of [replies, replies.toReversed()]) {
    const { replay } = await replayer.replay({ ...record, events: [...exchanges.map(asked), ...order] });
    if (!replay.same) return true;
  }
  return false;
}
