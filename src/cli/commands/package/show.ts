// Formats what a function did: each exit, then the rows and the message of its reply.
import { readPoint } from "../../../areas/points.ts";
import { columns, printable } from "../../../common/text.ts";
import type { Step } from "../../../host/run-function.ts";
import { componentStatus } from "../../../services/zmf/packages/component.ts";
import { statusNames } from "../../../services/zmf/packages/package.ts";
import type { Row } from "../../../services/zmf/tables/service.ts";
import { showResult } from "../../show-result.ts";
import { colorize } from "../../terminal.ts";

const lineWidth = 120;

/** The columns of a list that is too wide to show whole. */
const mainTags = [
  ...["package", "packageStatus", "packageTitle", "creator", "lastPromotionName"],
  ...["component", "componentType", "sourceComponent", "sourceComponentType", "targetComponent", "targetComponentType"],
  ...["componentStatus", "utilType", "newComponent", "language", "updater"],
];

export function showSteps(steps: readonly Step[]): string[] {
  return steps.flatMap(({ input, result }) => [
    colorize("dim", readPoint(result.point).about),
    ...showResult(result, input),
    "",
  ]);
}

const codeNames: Partial<Record<string, Partial<Record<string, string>>>> = {
  packageStatus: statusNames,
  componentStatus: Object.fromEntries(Object.entries(componentStatus).map(([name, code]) => [code, name])),
  utilType: { S: "scratch", R: "rename" },
};

function cellOf(name: string, value: Row[string] = ""): string {
  if (typeof value === "string") return printable(codeNames[name]?.[value] ?? value);
  return value.map((item) => printable(typeof item === "string" ? item : JSON.stringify(item))).join(" ");
}

const namesIn = (rows: readonly Row[]): string[] => [...new Set(rows.flatMap(Object.keys))];

function tableOf(rows: readonly Row[], names = namesIn(rows)): string[] {
  const [head = "", ...lines] = columns([names, ...rows.map((row) => names.map((name) => cellOf(name, row[name])))]);
  return [colorize("dim", head), ...lines];
}

/** A tag on each line, with the rows of a group as a table. */
function blockOf(row: Row, names: readonly string[]): string[] {
  const lines = names.flatMap((name) => {
    const items = [row[name] ?? []].flat();
    const texts = items.every((item) => typeof item === "string") ? items.map(printable) : tableOf(items as Row[]);
    return texts.map((text, index) => [index === 0 ? name : "", text]);
  });
  return [...columns(lines), ""];
}

/**
 * A table if it fits. Otherwise a list of things with a status has only its main tags, and any other has blocks.
 * The `known` tags are left out.
 */
export function showRows(rows: readonly Row[], known: readonly string[]): string[] {
  const all = namesIn(rows).filter((name) => !known.includes(name));
  if (all.length === 0) return [];
  const widthOf = (name: string): number =>
    rows.reduce((width, row) => Math.max(width, cellOf(name, row[name]).length), name.length) + 2;
  const isFlat = rows.every((row) => Object.values(row).every((value) => typeof value?.[0] !== "object"));
  if (isFlat && all.reduce((sum, name) => sum + widthOf(name), 0) <= lineWidth) return tableOf(rows, all);
  if (!all.some((name) => name.endsWith("Status"))) return rows.flatMap((row) => blockOf(row, all));
  const addsNothing = (name: string): boolean =>
    name === "targetComponent" && rows.every((row) => row[name] === row.component && !row.targetComponentType);
  const main = mainTags.filter((name) => all.includes(name) && !addsNothing(name));
  return [...tableOf(rows, main), colorize("dim", "--json shows the other tags.")];
}
