import { describeChanges } from "../../../areas/diff.ts";
import { plural, printable } from "../../../common/text.ts";
import type { Difference } from "../../../tools/replay/compare.ts";
import { describeRequest } from "../../../tools/replay/exchanges.ts";
import type { Replay } from "../../../tools/replay/index.ts";
import type { StoredCall } from "../../../trace/read.ts";
import { labelled } from "../../show-result.ts";
import { colorize } from "../../terminal.ts";

const differencesShown = 50;

/** Formats a replay: one line if it matches the record, and otherwise each difference as recorded -> replayed. */
export function showReplay(call: StoredCall, replay: Replay): string[] {
  const { same, differences, result } = replay;
  const { outcome, failure } = result;
  const word = same ? colorize(["bold", "green"], "same") : colorize(["bold", "yellow"], "differs");
  const ending = failure ? `${outcome} ${failure.code}` : outcome;
  const head = `${printable(`${call.reference} ${call.point}`)} ${word}: ${ending}`;
  const keptVerdictAndData = !same && !differences.some(({ part }) => part === "verdict" || part === "data");
  const verdict = differences.flatMap((each) =>
    each.part === "verdict" ? `${each.name}: ${JSON.stringify(each.before)} -> ${JSON.stringify(each.after)}` : [],
  );
  const data = differences.filter((each) => each.part === "data");
  return [
    head,
    ...labelled({
      module: replay.module === call.module ? [] : [`${replay.module}, in place of ${call.module}`],
      masked: call.maskedFields
        ? [`${call.maskedFields.join(", ")}: the exit got a placeholder, so the replay may differ from the real call.`]
        : [],
      layout: replay.layoutChanges ?? [],
      request: showDivergence(replay),
      verdict: keptVerdictAndData ? ["The verdict and the data are as recorded."] : verdict,
      data: describeChanges(data, differencesShown),
      output: showLines(differences, "output"),
      warning: showLines(differences, "warnings"),
      failure: [failure?.message],
      stack: [failure?.stack],
    }),
  ];
}

function showDivergence({ divergence, answers }: Replay): (string | undefined)[] {
  if (!divergence) return [];
  const { number, recorded, replayed } = divergence;
  const counted = (count: number, text: string): string => (count > 0 ? `${plural(count, "request")} ${text}` : "");
  return [
    `#${number} is the first that diverged`,
    `recorded  ${recorded ? describeRequest(recorded) : "no more requests"}`,
    `replayed  ${replayed ? describeRequest(replayed) : "no more requests"}`,
    counted(answers.alike, "got the recorded reply to a similar one."),
    counted(answers.live, "went to a copy of the local services."),
    counted(answers.none, "had no reply in the record, and failed. --live answers all but HTTP and PostgreSQL."),
  ];
}

function showLines(differences: Difference[], part: "output" | "warnings"): string[] {
  const lines = differences.flatMap((each) =>
    each.part === part ? `${each.kind === "added" ? "+" : "-"} ${each.line}` : [],
  );
  const more = lines.length - differencesShown;
  return more > 0 ? [...lines.slice(0, differencesShown), `and ${plural(more, "more line")}`] : lines;
}
