import { readPoint } from "../../areas/points.ts";
import { HllxError } from "../../common/errors.ts";
import type { Config } from "../../config/load.ts";
import { ExitTable } from "../../host/dispatch/exit-table.ts";
import { exchangesOf, type Exchange } from "../replay/exchanges.ts";
import type { Replay, Replayer } from "../replay/index.ts";
import type { StoredCall } from "../../trace/read.ts";
import type { CallEvent, CallRecord } from "../../trace/record.ts";
import { replayCall } from "../../cli/commands/trace/replay.ts";
import { showReplay } from "../../cli/commands/trace/show-replay.ts";
import type { TestPlan } from "./source.ts";

const verbs = { proceed: "proceeds", refused: "refuses", failed: "fails", skipped: "is skipped" } as const;

/** Replays the call to find what a test of it should expect: today's behaviour, or with `recorded` the record's. */
export async function planTest(
  config: Config,
  replayer: Replayer,
  call: StoredCall,
  recorded: boolean,
): Promise<{ plan: TestPlan; replay: Replay }> {
  // A test runs under this project's subsystem ids.
  const here = { ...call, subsys: config.subsys, db2Subsys: config.db2Subsys };
  const { replay, record: today } = await replayCall(replayer, here);
  if (!recorded && replay.answers.none > 0) {
    const advice = "Today's code asks for what the record lacks. Add --live or --recorded, or trace the call again.";
    throw new HllxError("BAD_INPUT", [...showReplay(call, replay), advice].join("\n"));
  }
  const record = recorded ? call : today;
  const point = readPoint(call.point);
  const { outcome, shortMsg, failure } = record.result;
  const detail = failure ? ` with ${failure.code}` : shortMsg ? `: ${shortMsg}` : "";
  const plan: TestPlan = {
    title: `${point.name} ${verbs[outcome]} for the call ${call.reference} of ${call.startedAt.slice(0, 10)}${detail}`,
    record,
    ordered: overlaps(record.events) && (await dependsOnOrder(replayer, record)),
    module: (await chosenModule(config, call)) === replay.module ? undefined : replay.module,
    wallMs: (config.exits.get(point.name) ?? config).limits.wallMs,
  };
  return { plan, replay };
}

async function chosenModule(config: Config, { point, userid, origin }: CallRecord): Promise<string | undefined> {
  const chosen = new ExitTable(config).choose(readPoint(point), userid, origin);
  if (typeof chosen === "string") return undefined;
  // It may be broken, and the very reason for --module.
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
