import { resolve } from "node:path";
import { readPoint } from "../../areas/points.ts";
import { matchesMask } from "../../common/mask.ts";
import { definitionOf, definitionsAt, type Config } from "../../config/load.ts";
import { exchangesOf, type Exchange } from "../replay/exchanges.ts";
import type { Replayer } from "../replay/index.ts";
import { maskRecord } from "../../trace/mask/index.ts";
import type { StoredCall } from "../../trace/read.ts";
import type { CallEvent, CallRecord } from "../../trace/record.ts";
import type { TestPlan } from "./source.ts";

const verbs = { proceed: "proceeds", refused: "refuses", failed: "fails", skipped: "is skipped" } as const;

/** Plans a test that repeats `call` with `module`, and expects the result in `record`. */
export async function planTest(
  config: Config,
  replayer: Replayer,
  call: StoredCall,
  { record: unmasked, module }: { record: CallRecord; module: string },
): Promise<TestPlan> {
  // A replay may have made a credential again, and an old trace was never masked.
  const record = maskRecord(unmasked, { names: config.trace.mask });
  const point = readPoint(call.point);
  const { outcome, shortMsg, failure } = record.result;
  const detail = failure ? ` with ${failure.code}` : shortMsg ? `: ${shortMsg}` : "";
  const title = `${point.name} ${verbs[outcome]} for the call ${call.reference} of ${call.startedAt.slice(0, 10)}${detail}`;
  return {
    title: title.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, " ").trim(),
    record,
    maskedFields: call.maskedFields,
    ordered: overlaps(record.events) && (await dependsOnOrder(replayer, record)),
    module: decidesAlone(config, call, module) ? undefined : module,
    wallMs: (definitionOf(config, point.name, module, call.position) ?? config).limits.wallMs,
  };
}

/** Whether calling the point runs this module and no other, and gives its verdict. */
function decidesAlone(config: Config, { point, userid, observed }: CallRecord, module: string): boolean {
  const [only, ...others] = definitionsAt(config, point);
  if (!only || only.observe || observed || others.length > 0) return false;
  const { main, debug } = only;
  const ref = debug?.active && debug.users.some((mask) => matchesMask(mask, userid)) ? debug : main;
  return !!ref?.active && ref.path === resolve(config.dir, module);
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
