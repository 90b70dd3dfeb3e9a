// What RELOAD makes and checks before it changes anything.
import { isDeepStrictEqual } from "node:util";
import { readData } from "../../areas/data.ts";
import { HllxError } from "../../common/errors.ts";
import type { Log } from "../../common/log.ts";
import type { Start } from "../../exit/runtime/wire.ts";
import { conclude } from "../dispatch/result.ts";
import { runWithRetries } from "../dispatch/retry.ts";
import { loadConfig, type Config } from "../../config/load.ts";
import { languageOfBundle, languageSections } from "../../languages/index.ts";
import { RunSession } from "../run/session.ts";
import type { LoadedExit } from "../dispatch/exit-table.ts";
import { isProcess } from "../supervisor/run.ts";
import { Supervisor } from "../supervisor/supervisor.ts";

/** A setting that is not named here is taken to need a restart, so that none is ever ignored in silence. */
const reloadable = new Set<string>([
  "version",
  "subsys",
  "db2Subsys",
  "definitions",
  "environments",
  "settings",
  "variable",
  "layouts",
  "limits",
  "reuseContext",
  "eventServer",
  "http",
  "security",
  "sql",
  "zmf",
  "warnings",
  "where",
] satisfies (keyof Config)[]);
for (const name of Object.keys(languageSections)) reloadable.add(name);

/** hllx.yaml as it is now, but with the running values of the settings that `needRestart` names. */
export function nextConfig(running: Config): { config: Config; needRestart: string[] } {
  const read = loadConfig(running.dir, { environment: running.environment ?? "" });
  const names = [...new Set([...Object.keys(running), ...Object.keys(read)])] as (keyof Config)[];
  const needRestart = names.filter((name) => !reloadable.has(name) && !isDeepStrictEqual(running[name], read[name]));
  return { config: { ...read, ...Object.fromEntries(needRestart.map((name) => [name, running[name]])) }, needRestart };
}

/**
 * Runs the top level of each module, but not its exit, and throws one BAD_EXIT for those that give no exit for their
 * point. They run in a process of their own, where no call can be hurt. Throws BAD_STATE if that cannot start.
 */
export async function tryModules(exits: LoadedExit[], { timeZone, subsys }: Config, log: Log): Promise<void> {
  const supervisor = new Supervisor({ workers: 1, timeZone, log });
  const problems = new Set<string>();
  try {
    // Also for modules with no top level, whose every call would fail.
    const notStarted = exits.some(({ program }) => !isProcess(program)) ? await supervisor.start() : undefined;
    if (notStarted) throw new HllxError("BAD_STATE", `The address space cannot start: ${notStarted.cause}.`);
    for (const exit of exits) {
      const { definition, bundle, layout, program, debug } = exit;
      if (!languageOfBundle(bundle).hasTopLevel) continue;
      const context = { point: definition.point.name, userid: "HLLX", origin: "XML", depth: 1 } as const;
      const data = readData(layout, {});
      const facts = { ...context, subsys, db2Subsys: "", debug };
      const start: Start = { facts, data, seed: "1".repeat(32), clock: "live", loadOnly: true };
      const options = {
        startText: JSON.stringify(start),
        bundle,
        operations: {},
        context,
        isRecording: () => false,
        log,
      };
      const request = { program, wallMs: definition.limits.wallMs, createSession: () => new RunSession(options) };
      const { end, session } = await runWithRetries(supervisor, request);
      const { failure } = conclude(exit, data, end, session);
      if (failure) problems.add(`${failure.message} (${context.point}, as its module was loaded)`);
    }
  } finally {
    await supervisor.stop();
  }
  if (problems.size > 0) throw new HllxError("BAD_EXIT", [...problems].join("\n"));
}
