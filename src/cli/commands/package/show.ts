// Formats what a function did: each exit, then the rows and the message of its reply.
import { readPoint } from "../../../areas/points.ts";
import { columns, printable } from "../../../common/text.ts";
import type { Step } from "../../../host/run-function.ts";
import { statusNames } from "../../../services/zmf/packages/package.ts";
import type { Row } from "../../../services/zmf/tables/service.ts";
import { showResult } from "../../show-result.ts";
import { colorize } from "../../terminal.ts";

const lineWidth = 120;

/** The columns of a list that is too wide to show whole. */
const mainTags = [
  ...["package", "packageStatus", "packageTitle", "creator", "lastPromotionName"],
  ...["component", "componentType", "sourceComponent", "sourceComponentType", "targetComponent", "targetComponentType"],
  ...["componentStatus", "language", "updater"],
];

export function showSteps(steps: readonly Step[]): string[] {
  return steps.flatMap(({ input, result }) => [
    colorize("dim", readPoint(result.point).about),
    ...showResult(result, input),
    "",
  ]);
}

function cellOf(name: string, value: Row[string] = ""): string {
  if (typeof value !== "string") {
    return value.map((item) => (typeof item === "string" ? item : JSON.stringify(item))).join(" ");
  }
  return (name === "packageStatus" && statusNames[value]) || value;
}

export function showRows(rows: readonly Row[]): string[] {
  if (rows.length === 0) return [];
  const tableOf = (names: string[]): string[] =>
    columns([names, ...rows.map((row) => names.map((name) => printable(cellOf(name, row[name]))))]);
  const all = [...new Set(rows.flatMap(Object.keys))];
  const main = mainTags.filter((name) => all.includes(name));
  const whole = all.join("  ").length <= lineWidth || main.length === 0 ? tableOf(all) : undefined;
  const isWhole = whole && (main.length === 0 || whole.every((line) => line.length <= lineWidth));
  const [head = "", ...lines] = isWhole ? whole : tableOf(main);
  const more = isWhole || main.length === all.length ? [] : [colorize("dim", `--json shows all ${all.length} tags.`)];
  return [colorize("dim", head), ...lines, ...more];
}
