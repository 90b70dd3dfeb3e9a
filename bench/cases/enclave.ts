// What a clean enclave, a large import and a service call each cost.
import { hllxFor } from "../installed.ts";
import { figure, percentile, ratio, scratch } from "../measure.ts";
import { exitSource, projectFiles, workloads, type Workload } from "../peers/exits.ts";
import { Floor } from "../peers/floor.ts";
import { callers, saturated, spacedUs } from "../peers/pace.ts";
import { hllxIn } from "../peers/runtimes.ts";

const subroutine: Workload = {
  label: "A field check in a SYSL exit",
  point: "SYSL00XM",
  source: exitSource("SYSL", `if (data.language === "") return { proceed: false, shortMsg: "Language needed" };`),
  data: { applName: "ACTP", packageId: "ACTP000123", component: "ACPSRC1A", language: "" },
  expected: { outcome: "refused", shortMsg: "Language needed", data: { language: "" } },
};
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

const dir = scratch(projectFiles({ [subroutine.point]: subroutine.source, [one.point]: one.source }));
const hllx = await hllxIn(dir, hllxFor(dir).library);
const perSecond = (workload: Workload, forMs: number) =>
  saturated(Array(callers).fill(hllx(workload)), workload, forMs);

for (const workload of [workloads.field, workloads.zod, subroutine, eleven]) await perSecond(workload, 1000);
const floor = new Floor();
const samples = { main: [], subroutine: [], one: [], eleven: [], plain: [], zod: [] } as Record<string, number[]>;
for (let round = 0; round < 7; round++) {
  samples.main.push(await perSecond(workloads.field, 250));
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
