// `npm run bench [-- NAME…]`: runs the files in cases/, each in a process of its own so that none warms another.
// `--source` saves the build while tuning: the cases of a call's cost then run src/, which takes more memory.
// `--exit=NAME` runs only one of the exits in peers/exits.ts. `call-cpu --source --exit=field` takes about 15 seconds.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { scratch } from "./measure.ts";
import { workloads } from "./peers/exits.ts";

const folder = join(import.meta.dirname, "cases");
const all = readdirSync(folder).map((file) => basename(file, ".ts"));
const { values, positionals: names } = parseArgs({
  options: { source: { type: "boolean" }, exit: { type: "string" } },
  allowPositionals: true,
});
const chosen = names.length > 0 ? names : all;
const unknown = chosen.find((name) => !all.includes(name));
if (unknown) {
  console.error(`${unknown} is not a benchmark. They are: ${all.join(", ")}.`);
  process.exit(12);
}

if (values.exit && !Object.hasOwn(workloads, values.exit)) {
  console.error(`${values.exit} is not an exit. They are: ${Object.keys(workloads).join(", ")}.`);
  process.exit(12);
}

if (values.source) process.env.HLLX_BENCH_SOURCE = "yes";
if (values.exit) process.env.HLLX_BENCH_EXIT = values.exit;
process.env.HLLX_BENCH_BUILD ??= join(scratch(), "dist");

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  const flags = ["--no-node-snapshot", "--disable-warning=ExperimentalWarning"];
  const { status } = spawnSync(process.execPath, [...flags, join(folder, `${name}.ts`)], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 8;
}
