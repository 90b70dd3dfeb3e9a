import { existsSync } from "node:fs";
import { join } from "node:path";
import { layoutRows, type LayoutRow } from "../../../areas/describe.ts";
import type { UserFieldKind } from "../../../areas/layout.ts";
import { areaNames, builtInLayouts, isArea, tableOf, type Area } from "../../../areas/layouts.ts";
import { pointsOf, readPoint, runsAsSubroutine, unlistedWarning, type Point } from "../../../areas/points.ts";
import { HllxError } from "../../../common/errors.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt, printable } from "../../../common/text.ts";
import type { Config } from "../../../config/load.ts";
import type { CommonOptions } from "../../options.ts";
import { columns, printError, colorize, print, printJson, status } from "../../terminal.ts";
import { nameIn } from "../../../languages/language.ts";

interface Module {
  module: string;
  active: boolean;
}

interface ShownExit {
  exit?: Module;
  debugExit?: Module;
  observe: boolean;
}

interface ShownPoint extends Point {
  /** The first of `exits`. */
  exit?: Module;
  debugExit?: Module;
  exits: ShownExit[];
}

interface ShownArea {
  area: Area;
  about: string;
  subroutine: boolean;
  points: ShownPoint[];
  layout: LayoutRow[];
}

/** An invalid hllx.yaml is only a warning here, because someone who is fixing it may need the list. */
async function projectAt(dir: string): Promise<Config | undefined> {
  if (dir === "." && !existsSync(join(dir, "hllx.yaml"))) return undefined;
  try {
    return (await import("../../../config/load.ts")).loadConfig(dir);
  } catch (error) {
    if (!(error instanceof HllxError)) throw error;
    printError(`${error.message}\nOnly the built-in points and fields are listed.`);
    process.exitCode = status.warning;
    return undefined;
  }
}

function gather(area: Area, config: Config | undefined, only?: Point): ShownArea {
  const definitions = config?.definitions ?? [];
  const unlisted = [...new Map(definitions.map(({ point }) => [point.name, point])).values()].filter(
    (point) => !point.listed,
  );
  const points = only ? [only] : [...pointsOf(area), ...unlisted.filter((point) => point.area === area)];
  const moduleOf = (row: { path: string; active: boolean } | undefined): Module | undefined =>
    config && row && { module: nameIn(config.dir, row.path), active: row.active };
  return {
    area,
    about: tableOf(area).about,
    subroutine: runsAsSubroutine(area),
    points: points.map((point) => {
      const exits = definitions
        .filter((definition) => definition.point.name === point.name)
        .map(({ main, debug, observe }) => ({ exit: moduleOf(main), debugExit: moduleOf(debug), observe }));
      return { ...point, exit: exits[0]?.exit, debugExit: exits[0]?.debugExit, exits };
    }),
    layout: layoutRows((config?.layouts ?? builtInLayouts)[area], builtInLayouts[area]),
  };
}

/** Formats a table, leaving out empty columns. */
function table(heading: string[], rows: string[][]): string[] {
  const filled = (_: string, i: number): boolean => rows.some((row) => row[i]);
  const [first = "", ...rest] = columns([heading, ...rows].map((row) => row.filter(filled).map(printable)));
  return [colorize("bold", first), ...rest];
}

function overview(areas: ShownArea[]): string[] {
  const rows = areas.map(({ area, about, points }) => [
    area,
    about,
    String(points.length),
    points.flatMap(({ name, exit, debugExit }) => ((exit ?? debugExit) ? [name] : [])).join(" "),
  ]);
  return [
    ...table(["Area", "For", "Points", "With an exit"], rows),
    "",
    "`hllx points AREA` lists an area's points and fields.",
  ];
}

function describeExit({ exit, debugExit, observe }: ShownExit): string {
  const label = ({ module, active }: Module): string => module + (active ? "" : " (inactive)");
  return (
    [exit && label(exit), debugExit && `debug: ${label(debugExit)}`].filter(Boolean).join(", ") +
    (observe ? " (observes)" : "")
  );
}

const userFieldHints: Record<UserFieldKind, string> = {
  package: "the package's user fields, such as userVarLen101",
  component: "the component's user options, such as userOption01",
};

function detail({ area, about, subroutine, points, layout }: ShownArea): string[] {
  const pointRows = points.map((point) => [
    point.name + (point.published ? "*" : ""),
    point.kind,
    point.about,
    point.exits.map(describeExit).join(", then "),
  ]);
  const siteNotes = { added: "added by the site", le: "LE name from the site" };
  const fieldRows = layout.map((row) => [
    (row.chain ? "  " : "") + row.name + (row.published && row.published !== "le" ? "*" : ""),
    (row.le ?? "") + (row.published && row.published !== "name" ? "*" : ""),
    String(row.length ?? "chain"),
    [row.about, row.readOnly && "(read-only)", row.site && `(${siteNotes[row.site]})`].filter(Boolean).join(" "),
  ]);
  return [
    colorize("bold", `${area}: ${about}`) +
      (subroutine ? ". Its exits run as subroutines in an established enclave." : ""),
    "",
    ...table(["Point", "Kind", "Runs", "Exit"], pointRows),
    "",
    ...table(["Field", "LE name", "Length", "Holds"], fieldRows),
    ...Object.entries(builtInLayouts[area].userFields ?? {}).map(
      ([kind, access]) =>
        `It also has ${userFieldHints[kind as UserFieldKind]}${access === "read" ? " (read-only)" : ""}.`,
    ),
    "",
    colorize("dim", "* The vendor has published this name. The other names, and the layout, are hllx's own."),
  ];
}

function readArea(typed: string): { area: Area; point?: Point } {
  const name = typed.trim().toUpperCase();
  if (isArea(name)) return { area: name };
  if (/\d/.test(name.slice(4))) {
    const point = readPoint(typed);
    return { area: point.area, point };
  }
  const hint = didYouMean(name, areaNames) || ` The areas are ${areaNames.join(", ")}.`;
  throw new HllxError("BAD_INPUT", `${excerpt(typed)} is not a functional area.${hint}`);
}

export async function listPoints(name: string | undefined, { dir, json }: CommonOptions): Promise<void> {
  const chosen = name === undefined ? undefined : readArea(name);
  const config = await projectAt(dir);
  if (chosen?.point?.listed === false) {
    printError(unlistedWarning(chosen.point));
    process.exitCode = status.warning;
  }
  const shown = chosen ? gather(chosen.area, config, chosen.point) : areaNames.map((area) => gather(area, config));
  if (json) printJson(shown);
  else print(...(Array.isArray(shown) ? overview(shown) : detail(shown)));
}
