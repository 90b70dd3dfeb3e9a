import { HllxError } from "../common/errors.ts";
import { didYouMean, nearest } from "../common/suggest.ts";
import { excerpt } from "../common/text.ts";
import { areaNames, isArea, tableOf, type Area } from "./layouts.ts";

/** An exit point, and what its name says about it. */
export interface Point {
  readonly name: string;
  readonly area: Area;
  readonly when: "before" | "after";
  /** A service exit runs for every caller; a client exit is tied to a panel and never runs for XML. */
  readonly kind: "client" | "service";
  /** It is in our tables. The real product has more. */
  readonly listed: boolean;
  readonly about: string;
  /** The vendor has published that it exists. */
  readonly published: boolean;
  readonly panel?: string;
}

function pointAt(area: Area, suffix: string): Point {
  const row = tableOf(area).points[suffix];
  return {
    name: area + suffix,
    area,
    when: suffix[1] === "0" ? "before" : "after",
    kind: suffix[2] === "X" ? "service" : "client",
    listed: row !== undefined,
    about: "Not a listed point",
    published: false,
    ...row,
  };
}

const listed = new Map(
  areaNames.flatMap((area) =>
    Object.keys(tableOf(area).points).map((suffix): [string, Point] => [area + suffix, pointAt(area, suffix)]),
  ),
);

/** An area's listed points, in the order of its table. */
export function pointsOf(area: Area): Point[] {
  return [...listed.values()].filter((point) => point.area === area);
}

function suggestion(name: string, area: Area | undefined): string {
  const candidates = area ? pointsOf(area).map((point) => point.name) : listed.keys();
  // The letter O for a zero is the commonest typo. Uncorrected, it is equally near to several points.
  const hint = name.length > 4 ? didYouMean(name.slice(0, 4) + name.slice(4).replaceAll("O", "0"), candidates) : "";
  return `${hint} \`hllx points${area ? ` ${area}` : ""}\` lists them.`;
}

/** Reads a point's name in any letter case. A well-formed name need not be listed. */
export function readPoint(name: string): Point {
  const known = listed.get(name);
  if (known) return known;
  if (typeof name !== "string" || name.trim() === "") {
    throw new HllxError("BAD_INPUT", "An exit point is needed, such as PCRE00XM. `hllx points` lists them.");
  }
  const upper = name.trim().toUpperCase();
  const [area, suffix] = [upper.slice(0, 4), upper.slice(4)];
  if (isArea(area) && /^0[01][A-Z0-9]{2}$/.test(suffix)) return pointAt(area, suffix);
  const likely = isArea(area) ? area : (nearest(upper, listed.keys()) ?? "").slice(0, 4);
  const hint = suggestion(upper, isArea(likely) ? likely : undefined);
  throw new HllxError("BAD_INPUT", `${excerpt(name)} is not an exit point.${hint}`);
}

export function unlistedWarning({ name, area }: Point): string {
  return `${name} is not a listed exit point, though your ZMF may have it.${suggestion(name, area)}`;
}

/** Whether the area's exits run in an established enclave, where state survives a call. */
export function runsAsSubroutine(area: Area): boolean {
  return tableOf(area).subroutine === true;
}
