import { HllxError } from "../../common/errors.ts";
import { ServiceError, type Operations } from "../service.ts";
import { excerpt } from "../../common/text.ts";
import type { Zmf } from "./index.ts";
import { nothingFoundId, reasonCodeOf } from "./status.ts";
import type { Reply, Row } from "./tables/service.ts";

const nothingFoundReason = reasonCodeOf(nothingFoundId);

/** What an exit's `zmf` asks of the host. */
export function zmfOperations(zmf: () => Zmf): Operations {
  return {
    "zmf.call": {
      run: async ([name, request, path], context) => zmf().call(serviceName(name), request, context, path),
    },
    "zmf.list": {
      run: async ([name, request, path], context) =>
        rowsOrThrow(serviceName(name), await zmf().call(serviceName(name), request, context, path)),
    },
    "zmf.xml": {
      async run([text], context) {
        if (typeof text !== "string") throw new ServiceError("zmf.xml takes the text of an XML request.", 12);
        try {
          return (await zmf().xml(text, context, "zmf.xml")).text;
        } catch (error) {
          throw error instanceof HllxError && error.code === "BAD_INPUT" ? new ServiceError(error.message, 12) : error;
        }
      },
    },
  };
}

/** The result of `zmf.list`: the rows of a reply. Throws for any error but "nothing found". */
export function rowsOrThrow(name: string, { results, returnCode, reasonCode, message }: Reply): Row[] {
  if (Number(returnCode) < 8 || reasonCode === nothingFoundReason) return results;
  throw new ServiceError(`${excerpt(name)}: ${message}`, Number(returnCode));
}

function serviceName(name: unknown): string {
  if (typeof name === "string") return name;
  throw new ServiceError('The name of a service should be text, such as "PARMS APL LIST".', 12);
}
