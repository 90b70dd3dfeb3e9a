// A replay may make a credential again, from a literal in the exit's source or by encoding a placeholder.
import type { Operations } from "../../services/service.ts";
import { maskRecord, maskValue } from "../../trace/mask/index.ts";
import { hasPlaceholder, sameButMasked } from "../../trace/mask/placeholder.ts";
import type { CallEvent, CallRecord } from "../../trace/record.ts";
import { exchangesOf } from "./exchanges.ts";

/** Passes on a request as it was recorded, if it differs from an unused recorded one only in what is masked. */
export function matchingMasked(events: readonly CallEvent[], operations: Operations): Operations {
  if (!hasPlaceholder(JSON.stringify(events))) return operations;
  const unused = new Set(exchangesOf(events));
  function asRecorded(name: string, args: readonly unknown[]): readonly unknown[] {
    for (const exchange of unused) {
      if (exchange.operation !== name || !sameButMasked(exchange.args, args)) continue;
      unused.delete(exchange);
      return exchange.args;
    }
    return args;
  }
  return new Proxy(operations, {
    get(_operations, name: string): Operations[string] | undefined {
      const operation = operations[name];
      return operation && { ...operation, run: (args, context) => operation.run(asRecorded(name, args), context) };
    },
  });
}

/** Masks what a replay shows, and the record that a test is written from. `names` is `trace.mask`. */
export function maskReplay<Replay>(
  replay: Replay,
  record: CallRecord,
  names?: readonly string[],
): { replay: Replay; record: CallRecord } {
  const options = { names, unnumbered: true };
  return { replay: maskValue(replay, record, options), record: maskRecord(record, options) };
}
