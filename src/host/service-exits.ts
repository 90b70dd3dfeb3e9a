import { DataError, readData } from "../areas/data.ts";
import type { Layouts } from "../areas/layouts.ts";
import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { HllxError } from "../common/errors.ts";
import type { CallContext, ServiceExits } from "../services/service.ts";
import { blankResult } from "./dispatch/result.ts";

/** Lets ZMF's services call the exits around them. */
export function serviceExits(
  layouts: Layouts,
  dispatch: (point: string, data: unknown, context: CallContext) => Promise<CallResult>,
): ServiceExits {
  return {
    layouts,
    async call(point, data, context) {
      // An exit's own requests have the origin XML, whatever the origin of its call.
      const callerContext: CallContext = context.point ? { ...context, origin: "XML" } : context;
      const layout = layouts[readPoint(point).area];
      const result = await dispatch(point, data, callerContext).catch((error: unknown): CallResult => {
        // The service may already have done its work, so it needs a result to report, not an error.
        if (!(error instanceof DataError || (error instanceof HllxError && error.code === "BAD_EXIT"))) throw error;
        const code = error instanceof DataError ? "BAD_DATA" : "BAD_MODULE";
        const blank = blankResult(point, readData(layout, {}));
        return { ...blank, outcome: "failed", failure: { code, message: error.message, stack: "" } };
      });
      context.onExit?.(data, result);
      return result;
    },
  };
}
