import { basename } from "node:path";
import { diffData } from "../../areas/diff.ts";
import { excerpt, firstChars } from "../../common/text.ts";
import type { StoredCall } from "../stored.ts";

/** A call's line in the list, and all that the filters look at. */
export interface Row {
  reference: string;
  startedAt: string;
  /** The package, or before it has a name, its application. */
  packageName: string;
  point: string;
  userid: string;
  outcome: string;
  observed?: true;
  elapsedMs: number;
  summary: string;
  /** Searched, but not shown. */
  keywords: string;
}

/** What a live page is sent. Calls are numbered as they arrive; the server holds those from `first` up to `next`. */
export interface NewRows {
  first: number;
  next: number;
  /** The latest rows, from the number that the page asked for. */
  rows: Row[];
}

/** Every row is read when the page opens, so a row stays small however large its call is. */
const maxKeywordChars = 1000;

function packageOf({ result: { data } }: StoredCall): string {
  return [data.packageId, data.applName].find((name): name is string => typeof name === "string" && name !== "") ?? "";
}

export function rowOf(call: StoredCall): Row {
  const { reference, startedAt, point, userid, elapsedMs, input, events, result } = call;
  const changed = [...new Set(diffData(input, result.data).map(({ name }) => name))];
  const failure = result.failure && `${result.failure.code}: ${result.failure.message}`;
  const changes = changed.length > 0 ? `Changed ${changed.join(", ")}` : "No changes";
  const message = failure ?? (result.shortMsg || result.longMsg || changes);
  // A failure's message names its file already.
  const prefix = call.position === undefined || failure ? "" : `${basename(call.module)}: `;
  const keywords = new Set([
    call.module,
    call.observed && "observed",
    failure,
    result.shortMsg,
    result.longMsg,
    ...changed,
    ...events.map((event) => event.kind === "request" && event.operation),
    ...[...Object.values(input), ...Object.values(result.data)].filter((value) => typeof value === "string"),
    ...result.warnings,
    ...result.output,
  ]);
  return {
    reference,
    startedAt,
    packageName: excerpt(packageOf(call), 20),
    point,
    userid,
    outcome: result.outcome,
    observed: call.observed,
    elapsedMs,
    summary: excerpt(prefix + message.replace(/\r?\n/g, " "), 100),
    keywords: firstChars([...keywords].filter(Boolean).join("\n"), maxKeywordChars),
  };
}
