// The manual's "Values & Dependencies" for the rows of a site file. A row that breaks one still works here, but a real
// ZMF would not give it, so each is a warning.
import { toGregorian, toJulian } from "../../common/dates.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { applicationLibraryTypes, globalLibraryTypes } from "./tables/libtype.ts";
import { globalParameters } from "./tables/parms.ts";
import type { Row, ServiceTable } from "./tables/service.ts";
import { globalSites } from "./tables/sites.ts";

/** The tags that rules read do not repeat. */
type Texts = Readonly<Record<string, string | undefined>>;

interface Rule {
  /** The tag that the warning is about. */
  tag: string;
  problem(row: Texts): string | undefined;
}

function inRange(tag: string, [min, max]: readonly [number, number]): Rule {
  return {
    tag,
    problem({ [tag]: value }) {
      if (value === undefined || (/^\s*\d+$/.test(value) && Number(value) >= min && Number(value) <= max)) return;
      return `${tag} should be a whole number from ${grouped(min)} to ${grouped(max)}, not "${excerpt(value)}".`;
    },
  };
}

function requiredIf(tag: string, [other, value]: readonly [string, string]): Rule {
  return {
    tag,
    problem: (row) =>
      row[other] === value && row[tag] === undefined ? `${tag} is required when ${other} is ${value}.` : undefined,
  };
}

function needs(tag: string, other: string): Rule {
  return {
    tag,
    problem: (row) =>
      row[tag] !== undefined && row[other] === undefined ? `${tag} is given without ${other}.` : undefined,
  };
}

/** For a tag that the manual defines in terms of another. */
function follows(tag: string, source: string, derive: (value: string) => string): Rule {
  return {
    tag,
    problem({ [tag]: value, [source]: from }) {
      if (value === undefined || from === undefined) return;
      const derived = derive(from);
      if (value === derived || Number(value) === Number(derived)) return;
      return `${tag} is ${excerpt(value)}, but ${source} ${excerpt(from)} makes it "${derived}". Correct one, or leave ${tag} out.`;
    },
  };
}

const julianDay: Rule = {
  tag: "julianPegDate",
  problem: ({ julianPegDate: day }) =>
    day === undefined || toGregorian(day)
      ? undefined
      : `julianPegDate should be a date, yyyyddd, not "${excerpt(day)}".`,
};

/** The manual requires each of these flags. One is enough here, since people leave out the flags that are N. */
function db2Subtype(bindControl: string): Rule {
  const flags = [
    bindControl,
    "dbrmSubType",
    "ddlSqlSubType",
    "packagBindControlSubType",
    "sqlStoredProcDefinition",
    "storedProcSubtype",
    "triggerSubType",
  ];
  return {
    tag: "isDb2LibType",
    problem: (row) =>
      row.isDb2LibType === "Y" && flags.every((flag) => row[flag] === undefined)
        ? `A subtype is required when isDb2LibType is Y. Give Y or N for at least one of ${flags.join(", ")}.`
        : undefined,
  };
}

const betweenTags: Readonly<Record<string, Rule[]>> = {
  [globalLibraryTypes.name]: [db2Subtype("bindControlSubType")],
  [applicationLibraryTypes.name]: [db2Subtype("planBindControlSubType")],
  [globalSites.name]: [julianDay, follows("julianPegDate", "gregorianPegDate", toJulian)],
  [globalParameters.name]: [
    needs("resourceClassLength", "resourceClassName"),
    needs("resourceClassOwner", "resourceClassName"),
    needs("releaseManDsPattern", "rloHighLevelNode"),
    follows("resourceClassLength", "resourceClassName", (name) => String(name.length)),
    follows("version", "cmnVersion", (vrmm) => vrmm.slice(0, 1)),
    follows("release", "cmnVersion", (vrmm) => vrmm.slice(1, 2)),
    follows("modLevel", "cmnVersion", (vrmm) => vrmm.slice(2)),
  ],
};

interface BrokenRule {
  /** Of the first row that breaks the rule. */
  index: number;
  tag: string;
  message: string;
}

/** One finding for each rule, however many rows break it: an imported list may repeat a value in every row. */
export function brokenRules({ name, result }: ServiceTable, rows: readonly Row[]): BrokenRule[] {
  const rules = Object.entries(result).flatMap(([tag, options]) => [
    ...(options.range ? [inRange(tag, options.range)] : []),
    ...(options.requiredIf ? [requiredIf(tag, options.requiredIf)] : []),
  ]);
  return [...rules, ...(betweenTags[name] ?? [])].flatMap((rule) => {
    let first: BrokenRule | undefined;
    let count = 0;
    for (const [index, row] of rows.entries()) {
      const message = rule.problem(row as Texts);
      if (message === undefined) continue;
      first ??= { index, tag: rule.tag, message };
      count++;
    }
    if (first && count > 1) first.message += ` This is the first of ${grouped(count)} such rows in ${name}.`;
    return first ?? [];
  });
}
