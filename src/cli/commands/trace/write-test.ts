import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, parse, relative, resolve, sep } from "node:path";
import { HllxError, messageOf } from "../../../common/errors.ts";
import { plural, printable } from "../../../common/text.ts";
import { loadConfig } from "../../../config/load.ts";
import { Replayer } from "../../../tools/replay/index.ts";
import { readCalls, type StoredCall } from "../../../trace/read.ts";
import { hasRun, replayCall } from "./replay.ts";
import { showReplay } from "./show-replay.ts";
import { printError, print, printJson } from "../../terminal.ts";
import { readOptions, type TraceOptions } from "./options.ts";
import { planTest } from "../../../tools/write-test/plan.ts";
import { fileSource } from "../../../tools/write-test/source.ts";

export interface TestCommandOptions extends TraceOptions {
  out?: string;
  force?: boolean;
  recorded?: boolean;
  module?: string;
  live?: boolean;
}

/** Keeps a test file short enough to read. */
const maxCalls = 100;

export async function writeTest(reference: string, options: TestCommandOptions): Promise<void> {
  const { out, recorded = false, module, live } = options;
  const config = loadConfig(options.dir);
  const calls = await callsOf(reference, options);
  const replayer = new Replayer(config, { module, live });
  const planned = [];
  try {
    for (const call of calls) {
      // A test runs under this project's subsystem ids.
      const here = { ...call, subsys: config.subsys, db2Subsys: config.db2Subsys };
      const { replay, record, recorded: traced } = await replayCall(replayer, here);
      if (!recorded && replay.answers.none > 0) {
        const advice =
          "The current code makes a request that is not in the record. Add --live or --recorded, or trace the call again.";
        throw new HllxError("BAD_INPUT", [...showReplay(call, replay), advice].join("\n"));
      }
      const plan = await planTest(config, replayer, call, {
        record: recorded ? traced : record,
        module: replay.module,
      });
      planned.push({ call, replay, plan });
    }
  } finally {
    await replayer.close();
  }
  const [first] = planned;
  if (!first) throw new HllxError("BAD_INPUT", "No call matches. `hllx trace list` shows what is there.");

  const beside = parse(join(config.dir, first.replay.module));
  const oneModule = planned.every(({ replay }) => replay.module === first.replay.module);
  const label = (planned.length > 1 ? first.call.stream : first.call.reference).replace(/\W+/g, "-");
  const usual = join(beside.dir, `${oneModule ? `${beside.name}.` : ""}${label}.test.ts`);
  const file = out === "-" ? undefined : resolve(out ?? usual);
  const dir = file && pathToProject(file, config.dir);
  const source = fileSource(planned.map(({ plan }) => ({ ...plan, dir })));
  if (file) save(file, source, options.force ?? false);

  const changed = planned.filter(({ replay }) => !replay.same);
  const note = recorded
    ? "The test expects what was recorded, so it fails with today's code."
    : "The test expects today's behaviour. --recorded expects what was recorded.";
  if (options.json) {
    printJson({ file: file ?? null, tests: planned.length, different: changed.length, source });
  } else if (file) {
    if (changed.length > 0) print(...changed.flatMap(({ call, replay }) => showReplay(call, replay)), note);
    print(`Wrote ${plural(planned.length, "test")} to ${printable(relative(".", file))}`);
  } else {
    if (changed.length > 0) printError(note);
    process.stdout.write(source);
  }
}

async function callsOf(reference: string, options: TestCommandOptions): Promise<StoredCall[]> {
  const calls: StoredCall[] = [];
  for await (const call of readCalls(reference, readOptions(options))) {
    if (!hasRun(call) || calls.push(call) <= maxCalls) continue;
    const advice = `Name one, such as ${call.reference}, or add --exit, --user or --outcome.`;
    throw new HllxError("BAD_INPUT", `More than ${maxCalls} calls match, which is the limit for one file. ${advice}`);
  }
  return calls;
}

/** The path from the test to the project. Undefined for a test inside the project, which needs none. */
function pathToProject(file: string, dir: string): string | undefined {
  const inside = relative(dir, file);
  if (!inside.startsWith(`..${sep}`) && !isAbsolute(inside)) return undefined;
  return relative(dirname(file), dir).replaceAll(sep, "/");
}

function save(file: string, source: string, force: boolean): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, source, { flag: force ? "w" : "wx" });
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    const why =
      code === "EEXIST" && syscall === "open"
        ? "is already there. Name another file with --out, or add --force"
        : `cannot be written: ${messageOf(cause)}`;
    throw new HllxError("BAD_INPUT", `${file} ${why}.`, { cause });
  }
}
