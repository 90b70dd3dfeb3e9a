import { DataError, readData } from "../areas/data.ts";
import type { Layouts } from "../areas/layouts.ts";
import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { HllxError } from "../common/errors.ts";
import type { CallContext } from "../services/service.ts";
import type { ServiceExits } from "../services/zmf/local/handler.ts";
import { blankResult } from "./dispatch/result.ts";
import type { Who } from "./dispatch/dispatcher.ts";
import { readOrigin } from "./identity.ts";

/** A caller that wants to hear of each exit that runs around its request. */
export interface WatchedCaller extends CallContext {
  watch?(input: unknown, result: CallResult): void;
  /** As in `Who`. */
  detached?: boolean;
}

/** Lets ZMF's services call the exits around them. */
export function serviceExits(
  layouts: Layouts,
  dispatch: (point: string, data: unknown, who: Who) => Promise<CallResult>,
): ServiceExits {
  return {
    layouts,
    async call(point, data, caller: WatchedCaller) {
      const { userid, depth, allowance, signal, detached } = caller;
      // An exit reaches a service by XML, whatever brought its own caller.
      const origin = caller.point ? "XML" : readOrigin(caller.origin);
      const who: Who = { userid, origin, depth, allowance, outer: signal, detached };
      const result = await dispatch(point, data, who).catch((error: unknown): CallResult => {
        // The service may have done its work by now, and must be able to say so.
        if (!(error instanceof DataError || (error instanceof HllxError && error.code === "BAD_EXIT"))) throw error;
        const code = error instanceof DataError ? "BAD_DATA" : "BAD_MODULE";
        const blank = blankResult(point, readData(layouts[readPoint(point).area], {}));
        return { ...blank, outcome: "failed", failure: { code, message: error.message, stack: "" } };
      });
      caller.watch?.(data, result);
      return result;
    },
  };
}
