import { tables } from "../tables/index.ts";
import type { Reply } from "../tables/service.ts";
import { readTags, type Findings } from "../values.ts";
import { readReplies } from "./messages.ts";

// A reply is shown as it came, so nothing in it is a fault: includeInResult may well have left a required tag out.
const tolerant: Findings = { problem: () => {}, unknown: () => true };

/** The text of one reply, in the form that `zmf.call` gives. */
export function replyAsJson(xml: string): Reply | undefined {
  const [saved] = readReplies(xml, { label: "the reply", warn: () => {} });
  if (!saved) return undefined;
  const { name, results, returnCode, reasonCode, message } = saved;
  return {
    results: results.map((row) => readTags(tables.get(name)?.result ?? {}, row, tolerant)),
    returnCode,
    reasonCode,
    message,
  };
}
