import { readData } from "../../../areas/data.ts";
import type { AreaData } from "../../../areas/layout.ts";
import type { Point } from "../../../areas/points.ts";
import { HllxError } from "../../../common/errors.ts";
import { blankResult } from "../../../host/dispatch/result.ts";
import type { Config } from "../../../config/load.ts";
import { readOrigin, readUserid } from "../../../host/identity.ts";
import { openLog } from "../../../host/log.ts";
import { openTracer } from "../../../trace/index.ts";
import type { CallRecord } from "../../../trace/record.ts";
import { DamagedArea, readCallData } from "../../call-data.ts";
import type { DataOptions } from "../../options.ts";

type Options = DataOptions & { raw?: boolean; trace?: boolean };

/** The data for `hllx call`. A damaged raw area is traced before it is refused. */
export function readOrTrace(config: Config, point: Point, file: string | undefined, options: Options): AreaData {
  try {
    return readCallData(config.layouts[point.area], config.codePage, file, options.set, options);
  } catch (error) {
    throw error instanceof DamagedArea ? traceDamage(error, config, point, options) : error;
  }
}

/** Traces a damaged area, with --trace or if the trace setting matches the call, and returns the error to throw. */
function traceDamage(damage: DamagedArea, config: Config, point: Point, options: Options): HllxError {
  const { subsys, db2Subsys, timeZone, stateDir, traceDir, codePage } = config;
  const layout = config.layouts[point.area];
  const input = readData(layout, {});
  const record: CallRecord = {
    startedAt: new Date().toISOString(),
    elapsedMs: 0,
    point: point.name,
    userid: readUserid(options.user),
    origin: readOrigin(options.origin),
    subsys,
    db2Subsys,
    debug: false,
    module: "",
    moduleHash: "",
    layout,
    input,
    damagedArea: damage.bytes.toString("hex"),
    seed: "",
    timeZone,
    clock: [],
    events: [],
    result: {
      ...blankResult(point.name, input),
      outcome: "failed",
      failure: { code: "BAD_DATA", message: damage.message, stack: "" },
    },
  };

  const log = openLog(traceDir);
  const tracer = openTracer({ stateDir, traceDir, codePage, sizes: config.trace, log });
  try {
    let advice = "To see its dump, call again with --trace.";
    if (options.trace || tracer.wants(record.point, record.userid)) {
      const place = tracer.write(record);
      advice = place ? `Its dump is in ${place}.` : record.result.warnings.join("\n");
    }
    return new HllxError("BAD_INPUT", `${damage.message}\nThe raw area is refused. ${advice}`);
  } finally {
    tracer.close();
  }
}
