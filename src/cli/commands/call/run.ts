import { resolve } from "node:path";
import { readPoint } from "../../../areas/points.ts";
import { HllxError } from "../../../common/errors.ts";
import { configName, definitionsAt, loadConfig, withModule } from "../../../config/load.ts";
import { openHost } from "../../../host/host.ts";
import type { Inspector } from "../../../host/supervisor/inspector/index.ts";
import { readClock } from "../../../testing/conditions.ts";
import { openInspector, type InspectOptions } from "../../inspect.ts";
import type { CommonOptions, DataOptions } from "../../options.ts";
import { showResult, statusOf } from "../../show-result.ts";
import { print, printJson } from "../../terminal.ts";
import { watchAndRun } from "../../watch.ts";
import { readOrTrace } from "./damaged-area.ts";

export interface CallCommandOptions extends CommonOptions, DataOptions, InspectOptions {
  module?: string;
  now?: string;
  raw?: boolean;
  trace?: boolean;
  watch?: boolean;
}

export async function callExit(name: string, file: string | undefined, options: CallCommandOptions): Promise<void> {
  const point = readPoint(name);
  if (options.watch && file === "-") {
    throw new HllxError("BAD_INPUT", "--watch reads the data again for each call, so it needs a file, not -.");
  }
  const clock = readClock(options.now);
  let inspector: Inspector | undefined;

  async function callOnce(dependOn?: (files: string[]) => void): Promise<void> {
    dependOn?.([
      resolve(options.dir, configName),
      resolve(options.dir, ".env"),
      ...(file === undefined ? [] : [resolve(file)]),
    ]);
    let config = loadConfig(options.dir, { optional: options.module !== undefined });
    if (options.module !== undefined) {
      const row = { path: resolve(options.module), active: true, where: "--module" };
      config = withModule(config, point, row);
    }
    const modules = definitionsAt(config, point.name).flatMap(({ main, debug }) => [main?.path, debug?.path]);
    dependOn?.([...modules, config.zmf.site].filter((path) => path !== undefined));
    const input = readOrTrace(config, point, file, options);
    inspector ??= await openInspector(options);
    const host = await openHost({
      config,
      lazy: true,
      traceAll: options.trace,
      inspector,
      onBundle: ({ files }) => dependOn?.(files),
    });
    try {
      const result = await host.call(point.name, input, {
        userid: options.user,
        origin: options.origin,
        overrides: { clock },
      });
      if (options.json) printJson(result);
      else print(...showResult(result, input));
      process.exitCode = statusOf(result);
    } finally {
      await host.close();
    }
  }

  try {
    await (options.watch ? watchAndRun(callOnce) : callOnce());
  } finally {
    inspector?.close();
  }
}
