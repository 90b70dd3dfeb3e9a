import { columns, grouped, plural, printable } from "../../common/text.ts";
import { definitionsAt, definedPoints, type ModuleRef } from "../../config/load.ts";
import { moduleName } from "../dispatch/exit-table.ts";
import type { Generation } from "../generation.ts";

const heading = ["EXIT", "CALLS", "REFUSED", "FAILED", "RUNNING", "AVG MS", "MAX MS", "MODULE"];

/** The reply to DISPLAY: each active exit, with its calls, failures and times. */
export function display({ config, dispatcher, madeAt }: Generation, state: string): string[] {
  const nameOf = (ref: ModuleRef): string => printable(moduleName(config, ref));
  const rows: string[][] = [];
  const notes: string[] = [];
  let active = 0;
  for (const point of definedPoints(config).sort()) {
    const modules = definitionsAt(config, point).flatMap(({ main, debug, observe }) => {
      const names = main?.active ? [nameOf(main)] : [];
      if (debug?.active) names.push(`${nameOf(debug)} for ${debug.users.join(" ")}`);
      return names.length > 0 ? [names.join(", ") + (observe ? " (observed)" : "")] : [];
    });
    active += modules.length;
    if (modules.length === 0) continue;
    const { calls, outcomes, failures, observed = {}, underWay, totalMs, maxMs } = dispatcher.statistics.of(point);
    const times = [totalMs / calls, maxMs].map((ms) => (calls > 0 ? ms.toFixed(1) : "-"));
    const counts = [calls, outcomes.refused, outcomes.failed, underWay].map(grouped);
    rows.push([point, ...counts, ...times, modules.join("; ")]);
    const causes = Object.entries(failures).map(([code, count]) => `${grouped(count)} ${code}`);
    if (causes.length > 0) notes.push(`HLXC002I ${point} failures: ${causes.join(", ")}`);
    for (const [module, { refused, failed }] of Object.entries(observed)) {
      const counted = `would have refused ${plural(refused, "call")}, and failed in ${grouped(failed)}`;
      notes.push(`HLXC010I ${point} (${printable(module)}) is observed: it ${counted}`);
    }
  }
  for (const { exit, callsLeft } of dispatcher.apart()) {
    const term = `until ${plural(callsLeft, "more call")} in a row end without a crash`;
    notes.push(`HLXC020I ${exit.definition.point.name} (${printable(exit.bundle.name)}) runs apart ${term}`);
  }
  for (const { exit, waitMs } of dispatcher.heldOff()) {
    const trial = waitMs > 0 ? `it is tried again in ${Math.ceil(waitMs / 1000)} s` : "its next call is a trial";
    notes.push(`HLXC003I ${exit.definition.point.name} (${printable(exit.bundle.name)}) is held off; ${trial}`);
  }
  const since = madeAt.toISOString().replace(/\.\d+/, "");
  return [
    `HLXC001I HLLX is ${state}, with ${plural(active, "active exit")} in the table of ${since}`,
    ...(rows.length > 0 ? columns([heading, ...rows], "  ") : []),
    ...notes,
  ];
}
