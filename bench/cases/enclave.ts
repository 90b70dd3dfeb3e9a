// What a clean enclave, a large import and a service call each cost.
import { hllxFor } from "../installed.ts";
import { figure, percentile, ratio, scratch } from "../measure.ts";
import { exitSource, projectFiles, subroutine, workloads, type Workload } from "../peers/exits.ts";
import { Floor } from "../peers/floor.ts";
import { callers, saturated, spacedUs, warmUpMs } from "../peers/pace.ts";
import { hllxIn } from "../peers/runtimes.ts";

const reading = (count: number): Workload => ({
  label: `An exit with ${count} × vpool.get`,
  point: "PCRE0105",
  source: exitSource(
    "PCRE",
    `for (let i = 0; i < Number(data.packageTitle); i++) data.requestorName = await vpool.get("BENCH", "Owner");`,
  ),
  data: { packageTitle: String(count) },
  expected: { outcome: "proceed", shortMsg: "", data: { requestorName: "Treasury" } },
});
const [one, eleven] = [reading(1), reading(11)];

const newContext: Workload = { ...workloads.field, label: "A field check with reuseContext off", point: "PCRE0107" };

const files = projectFiles(Object.fromEntries([subroutine, one, newContext].map((w) => [w.point, w.source])));
const module = `${newContext.point}.js`;
const config = files["hllx.yaml"].replace(module, `{ module: ${module}, reuseContext: false }`);
const dir = scratch({ ...files, "hllx.yaml": config });
const hllx = await hllxIn(dir, hllxFor(dir).library);
const perSecond = (workload: Workload, forMs: number) =>
  saturated(Array(callers).fill(hllx(workload)), workload, forMs);

await perSecond(workloads.field, warmUpMs);
for (const workload of [workloads.zod, subroutine, newContext, eleven]) await perSecond(workload, 1000);
const floor = new Floor();
const names = ["main", "newContext", "subroutine", "one", "eleven", "plain", "zod"];
const samples = Object.fromEntries(names.map((name): [string, number[]] => [name, []]));
for (let round = 0; round < 7; round++) {
  samples.main.push(await perSecond(workloads.field, 250));
  samples.newContext.push(await perSecond(newContext, 250));
  samples.subroutine.push(await perSecond(subroutine, 250));
  samples.one.push(...(await spacedUs(hllx(one), one, 30)));
  samples.eleven.push(...(await spacedUs(hllx(eleven), eleven, 30)));
  samples.plain.push(...(await spacedUs(hllx(workloads.field), workloads.field, 12, 20)));
  samples.zod.push(...(await spacedUs(hllx(workloads.zod), workloads.zod, 12, 20)));
  floor.sample();
}
const median = (name: string): number => percentile(samples[name], 0.5);
const serviceUs = (median("eleven") - median("one")) / 10;

figure("A field check in a main exit, saturated", median("main"), "calls/s");
figure(`${newContext.label}, saturated`, median("newContext"), "calls/s");
figure(`${subroutine.label}, saturated`, median("subroutine"), "calls/s");
figure(one.label, median("one"), "µs");
figure(eleven.label, median("eleven"), "µs");
figure("One service call: a tenth of the difference", serviceUs, "µs");
figure("The baseline: createContext", floor.medianUs, "µs");
figure("A field check, 20 ms apart", median("plain"), "µs");
figure(`${workloads.zod.label}, 20 ms apart`, median("zod"), "µs");
ratio("With zod against without", median("zod") / median("plain"), { atMost: 1.5 });
ratio("One service call against the baseline", serviceUs / floor.medianUs, { atMost: 0.5 });
process.exit();
