import { resolve } from "node:path";
import { DataError } from "../../../areas/data.ts";
import { HllxError } from "../../../common/errors.ts";
import { grouped, plural, printable } from "../../../common/text.ts";
import { configName, loadConfig } from "../../../config/load.ts";
import { Replayer, type Replay, type ReplayOptions } from "../../../tools/replay/index.ts";
import { readCalls, type StoredCall } from "../../../trace/read.ts";
import { openInspector, type InspectOptions } from "../../inspect.ts";
import { showReplay } from "./show-replay.ts";
import { printError, print, status } from "../../terminal.ts";
import { readOptions, type TraceOptions } from "./options.ts";
import { watchAndRun } from "../../watch.ts";

export interface ReplayCommandOptions extends TraceOptions, InspectOptions {
  module?: string;
  live?: boolean;
  watch?: boolean;
}

export async function replay(reference: string, options: ReplayCommandOptions): Promise<void> {
  const inspector = await openInspector(options);
  const replayOptions = { module: options.module, live: options.live, inspector };
  try {
    if (!options.watch) return await replayAll(reference, options, replayOptions);
    await watchAndRun((dependOn) => {
      dependOn([resolve(options.dir, configName), resolve(options.dir, ".env")]);
      return replayAll(reference, options, { ...replayOptions, onFiles: dependOn });
    });
  } finally {
    inspector?.close();
  }
}

/** Each call is printed as it ends, in JSON too, so that a trace of any size fits in memory. */
async function replayAll(reference: string, options: ReplayCommandOptions, how: ReplayOptions): Promise<void> {
  const replayer = new Replayer(loadConfig(options.dir, { optional: true }), how);
  let [replayed, different] = [0, 0];
  try {
    for await (const call of readCalls(reference, readOptions(options))) {
      if (!hasRun(call)) continue;
      const { replay } = await replayCall(replayer, call);
      if (options.json) process.stdout.write(`${replayed === 0 ? "[" : ","}\n${jsonOf(call, replay)}`);
      else print(...showReplay(call, replay));
      replayed++;
      if (!replay.same) different++;
    }
    if (replayed === 0) printError("No call matches. `hllx trace list` shows what is there.");
    if (options.json && replayed === 0) print("[]");
    if (!options.json && replayed > 1) {
      print(`${plural(replayed, "call")}: ${grouped(replayed - different)} same, ${grouped(different)} different.`);
    }
    process.exitCode = different > 0 || replayed === 0 ? status.warning : status.ok;
  } finally {
    if (options.json && replayed > 0) print("\n]");
    await replayer.close();
  }
}

/** Warns and returns false if no exit ran. */
export function hasRun({ reference, damagedArea }: StoredCall): boolean {
  if (damagedArea !== undefined) printError(`${reference} is skipped: its data area was refused, so no exit ran.`);
  return damagedArea === undefined;
}

export async function replayCall(replayer: Replayer, call: StoredCall): ReturnType<Replayer["replay"]> {
  try {
    return await replayer.replay(call);
  } catch (cause) {
    if (!(cause instanceof DataError)) throw cause;
    const message = `${call.reference}: the recorded data does not fit this project's layout: ${cause.message}`;
    throw new HllxError("BAD_INPUT", message, { cause });
  }
}

function jsonOf({ reference, point, userid }: StoredCall, replay: Replay): string {
  const lines = JSON.stringify({ reference, point, userid, ...replay }, null, 2).split("\n");
  return lines.map((line) => `  ${printable(line)}`).join("\n");
}
