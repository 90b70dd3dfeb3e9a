// `npm run soak [-- --calls N …]`: docs/internals/performance.md describes it. It ends with status 8 if a check fails.
import { randomInt } from "node:crypto";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { install } from "../installed.ts";
import { scratch } from "../measure.ts";
import { checks, Findings, type Check } from "./findings.ts";
import { restarts } from "./restarts.ts";
import { Site } from "./site.ts";
import { storm } from "./storm.ts";

const from = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`It should be a whole number from ${least} to ${most}.`);
};

function script(path: string): string {
  if (existsSync(path)) return path;
  throw new InvalidArgumentError("There is no such file.");
}

function variable(name: string): string {
  if (/^\w+$/.test(name) && process.env[name]) return name;
  throw new InvalidArgumentError("It should be the name of an environment variable that is set.");
}

const options = new Command("npm run soak --")
  .description("Loads and harms a host of its own on loopback, and checks every answer and every write.")
  .option("--calls <N>", "calls in the first part; 0 leaves it out", from(0, 10_000_000), 200_000)
  .option("--clients <N>", "connections that make them", from(1, 1000), 64)
  .option("--runaway-every <N>", "calls for each runaway", from(1, 10_000_000), 1000)
  .option("--kill-every <N>", "calls for each kill of the address space", from(1, 10_000_000), 2000)
  .option("--reload-every <N>", "calls for each RELOAD", from(1, 10_000_000), 1000)
  .option("--kills <N>", "kills of the host in the second part; 0 leaves it out", from(0, 10_000), 50)
  .option("--seed <N>", "chooses the moments of those kills", from(0, 2 ** 32), randomInt(1_000_000))
  .option("--minutes <N>", "gives up after this time", from(1, 1440), 30)
  .option("--postgres <VARIABLE>", "keeps the pool in the empty database whose URL this variable holds", variable)
  .option("--command <FILE>", "the script of the hllx to try, in place of a new build of this one", script)
  .exitOverride(({ exitCode }) => process.exit(exitCode && 12))
  .parse()
  .opts();

// Leaving through `exit` kills the host that is running.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(8));
const signal = AbortSignal.timeout(options.minutes * 60_000);
setTimeout(
  () => {
    console.error("The soak did not come to an end in two minutes after its time was up.");
    process.exit(8);
  },
  (options.minutes + 2) * 60_000,
).unref();

console.log(
  `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}, seed ${options.seed}`,
);
const command = options.command ?? join(install(scratch()), "bin/hllx.js");
const dir = mkdtempSync(join(tmpdir(), "hllx-soak-"));
console.log(`The project is ${dir}, and is kept unless all checks pass.`);
const findings = new Findings();
const site = await Site.create({ command, dir, postgres: options.postgres, findings, signal, say: console.log });
if (options.calls > 0) await storm(site, options);
if (options.kills > 0) await restarts(site, options);

console.log();
const { variables, packages } = site.calls.ledger;
const counts = { ...findings.counts, "variables audited": variables.size, "packages audited": packages.size };
for (const name of Object.keys(counts).sort()) console.log(`${counts[name].toLocaleString("en").padStart(9)}  ${name}`);
console.log();
for (const [check, claim] of Object.entries(checks) as [Check, string][]) {
  const fault = findings.faults[check];
  const verdict = fault ? "FAILED" : findings.judged.has(check) ? "passed" : "not judged";
  console.log(`${verdict.padEnd(10)}  ${claim}${fault ? ` (${fault.count} times)` : ""}`);
  for (const example of fault?.examples ?? []) console.log(`              ${example}`);
}
if (Object.keys(findings.faults).length > 0) process.exitCode = 8;
else rmSync(dir, { recursive: true });
