// `npm run limits [-- WORD…]`: docs/reference/limits.md describes it. It ends with status 1 if a trial fails.
import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { excerpt, grouped, plural } from "../../src/common/text.ts";
import { root } from "../dependencies.js";
import { leftToTests, notTried } from "./elsewhere.ts";
import type { Trial } from "./trial.ts";
import { trials } from "./trials.ts";
import type { Answer } from "./worker.ts";

// The heap cap applies to worker threads too, so it is the one that src/common/in-worker.ts gives them.
const caps = { memoryMb: 2048, heapMb: 2000, refusalCpuMs: 5000, refusalChars: 600 };
const freshAboveMb = 500;

const command = new Command("npm run limits --")
  .description("Tries the limits of docs/reference/limits.md at their size, just past it and far past it.")
  .argument("[words...]", "only the rows that hold one of these")
  .option("--seconds <N>", "the cap on each attempt", Number, 60)
  .parse();
const { seconds } = command.opts<{ seconds: number }>();
if (!(seconds > 0 && seconds <= 3600)) command.error("--seconds should be a number from 1 to 3600.");
const isWanted = (row: string): boolean =>
  command.args.length === 0 || command.args.some((word) => row.toLowerCase().includes(word.toLowerCase()));

/** The rows of the page's tables, by their first cell. */
const page = new Map(
  Array.from(
    readFileSync(join(root, "docs/reference/limits.md"), "utf8").matchAll(/^\| (?!-)(.+?) +\|(.*)$(?!\n\| -)/gm),
    (row) => [row[1], row[2]],
  ),
);
if (![...page.keys()].some(isWanted)) command.error("No row of docs/reference/limits.md holds such a word.");

const scratch = mkdtempSync(join(tmpdir(), "hllx-limits-"));
let worker: ChildProcess | undefined;
process.on("exit", () => {
  worker?.kill("SIGKILL");
  rmSync(scratch, { recursive: true, force: true });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

function ask(trial: Trial, size: number): Promise<Answer> {
  const child = (worker ??= fork(join(root, "scripts/limits/worker.ts"), [String(caps.memoryMb)], {
    execArgv: [...process.execArgv, "--expose-gc", `--max-old-space-size=${caps.heapMb}`],
    env: { ...process.env, TMPDIR: scratch, TEMP: scratch },
  }));
  const maxSeconds = seconds * (trial.timeFactor ?? 1);
  return new Promise((resolve) => {
    let crash = `the process died, as it does past ${grouped(caps.memoryMb)} MB`;
    const timer = setTimeout(() => {
      crash = `it took over ${maxSeconds} s`;
      child.kill("SIGKILL");
    }, maxSeconds * 1000);
    function settle(answer: Answer): void {
      clearTimeout(timer);
      child.removeAllListeners();
      resolve(answer);
    }
    child.on("message", settle).on("exit", () => {
      worker = undefined;
      settle({ crash });
    });
    child.send([trials.indexOf(trial), size]);
  });
}

async function endWorker(): Promise<void> {
  if (worker) await Promise.all([once(worker, "exit"), worker.disconnect()]);
  worker = undefined;
}

function faultOf({ limit, says }: Trial, size: number, { crash, refusal = "", cpuMs = 0 }: Answer): string | undefined {
  if (crash) return crash;
  if (size <= limit) return refusal ? `it was refused: ${excerpt(refusal, 300)}` : undefined;
  if (!refusal) return "it was taken";
  if (!says.test(refusal) || refusal.length > caps.refusalChars) return `unclear: ${excerpt(refusal, 300)}`;
  return cpuMs > caps.refusalCpuMs ? `the refusal took ${Math.round(cpuMs)} ms of CPU` : undefined;
}

let failures = 0;
function fail(message: string): void {
  failures++;
  console.log(`  FAILED ${message}`);
}

const chosen = trials.filter(({ row }) => isWanted(row));
for (const trial of chosen) {
  const { row, kind, limit, margin = 0, far = limit * 10 } = trial;
  console.log(`${row}${kind ? ` (${kind})` : ""}: ${grouped(limit)}`);
  if (
    !page
      .get(row)
      ?.match(/\d+(?:,\d+)*/g)
      ?.includes(grouped(limit))
  )
    fail("docs/reference/limits.md does not state this.");
  // The largest trials have no room for what earlier ones left in the process.
  if (trial.timeFactor) await endWorker();
  if (trial.skip) console.log(`  Skipped: ${trial.skip}`);
  for (const size of new Set(trial.skip ? [] : [limit - margin, limit + (margin || 1), far])) {
    const answer = await ask(trial, size);
    const fault = faultOf(trial, size, answer);
    const cost = `${((answer.cpuMs ?? 0) / 1000).toFixed(1).padStart(5)} s ${String(answer.peakMb).padStart(5)} MB`;
    // A process keeps what it has grown to, which would be charged to the next attempts.
    if ((answer.peakMb ?? 0) > freshAboveMb) await endWorker();
    if (fault) fail(`at ${grouped(size)}: ${fault}`);
    else
      console.log(
        `${grouped(size).padStart(15)} ${cost}  ${excerpt(answer.refusal?.replaceAll(scratch, "…") || "taken", 130)}`,
      );
  }
}
await endWorker();

for (const [title, rows] of Object.entries({ "Left to the ordinary tests": leftToTests, "Not tried": notTried })) {
  const shown = Object.entries(rows).filter(([row]) => isWanted(row));
  if (shown.length > 0) console.log(`\n${title}:`);
  for (const [row, where] of shown) {
    console.log(`  ${row}: ${where}`);
    if (!page.has(row)) fail("docs/reference/limits.md has no such row.");
    if (rows === leftToTests && !existsSync(join(root, where))) fail("There is no such file.");
  }
}
const known = new Set([...trials.map(({ row }) => row), ...Object.keys({ ...leftToTests, ...notTried })]);
for (const row of page.keys()) if (!known.has(row)) fail(`"${row}" has no trial, and is not in elsewhere.ts.`);
console.log(`\n${plural(chosen.length, "trial")}, ${plural(failures, "failure")}.`);
process.exitCode = failures > 0 ? 1 : 0;
