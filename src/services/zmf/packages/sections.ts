// The `packages`, `releases`, `promotionLevels` and `approvers` sections of a site file.
import * as z from "zod";
import { list } from "../../../common/schema.ts";
import { excerpt } from "../../../common/text.ts";
import type { Values } from "../tables/service.ts";
import { group, text, type Tags } from "../tables/tags.ts";
import { readTags } from "../values.ts";
import { componentKey, componentTags } from "./component.ts";
import {
  approverTags,
  historyTags,
  promotionLevelTags,
  statusCodes,
  statusNames,
  storedTags,
  type WholePackage,
} from "./package.ts";

type Report = (path: readonly (string | number)[], message: string) => void;

function reporter(context: z.RefinementCtx): Report {
  return (path, message) => context.addIssue({ code: "custom", path: [...path], message });
}

/** A list of rows. Their tags are this project's own, so an unknown one is a mistake. */
function rowsOf<T extends Tags>(tags: T): z.ZodType<Values<T>[]> {
  const row = z.unknown().transform((value, context) => {
    const problem = reporter(context);
    const unknown: Parameters<typeof readTags>[2]["unknown"] = (path, message) => {
      problem(path, message());
      return false;
    };
    return readTags(tags, value, { handWritten: true, problem, unknown }) as Values<T>;
  });
  return list(row);
}

function checkDistinct(names: readonly string[], path: readonly (string | number)[], report: Report): void {
  const seen = new Set<string>();
  for (const [i, name] of names.entries()) {
    if (seen.has(name)) report([...path, i], `${name} is listed twice.`);
    seen.add(name);
  }
}

const statusBySpelling = new Map(
  Object.entries(statusNames).flatMap(([code, name]) => [
    [code, code],
    [name, code],
  ]),
);

export const packagesSection = rowsOf({
  ...storedTags,
  ...historyTags,
  packageStatus: text(255),
  components: group(componentTags),
})
  .transform((rows, context) => {
    const report = reporter(context);
    checkDistinct(
      rows.map((row) => row.package),
      [],
      report,
    );
    return rows.map((row, i): WholePackage => {
      if (!/^(?=.{10}$)[A-Z\d@#$]{1,4} *\d{6}$/.test(row.package)) {
        const form = "an application in capitals, padded with blanks to 4 characters, then 6 digits";
        report([i, "package"], `package should be ${form}, not "${row.package}".`);
      }
      checkDistinct(row.components?.map(componentKey) ?? [], [i, "components"], report);
      const status = statusBySpelling.get(row.packageStatus?.toUpperCase() ?? statusCodes.development);
      if (status === undefined) {
        const form = `one of ${Object.values(statusNames).join(", ")}, or its code`;
        report([i, "packageStatus"], `packageStatus should be ${form}, not "${excerpt(row.packageStatus ?? "")}".`);
      }
      return {
        packageLevel: "1",
        packageType: "1",
        ...row,
        applName: row.package.slice(0, 4).trimEnd(),
        packageId: row.package.slice(4),
        packageStatus: status ?? "",
      };
    });
  })
  .prefault([]);

const areaTags = {
  releaseArea: text(8, { required: true }),
  components: group({ ...componentTags, package: text(10) }),
};

export type Area = Values<typeof areaTags>;

/** The areas of each release, by its name. The last is the final area. */
export const releasesSection = rowsOf({
  release: text(8, { required: true }),
  areas: group(areaTags, { required: true }),
})
  .transform((rows, context): ReadonlyMap<string, Area[]> => {
    const report = reporter(context);
    const names = rows.map(({ release }) => release);
    checkDistinct(names, [], report);
    for (const [i, { areas }] of rows.entries()) {
      const areaNames = areas.map(({ releaseArea }) => releaseArea);
      checkDistinct(areaNames, [i, "areas"], report);
      for (const [j, { components = [] }] of areas.entries()) {
        checkDistinct(components.map(componentKey), [i, "areas", j, "components"], report);
      }
    }
    return new Map(rows.map(({ release, areas }) => [release, areas]));
  })
  .prefault([]);

/** Rows that belong to an application, by its name. `namesOf` gives the names that no two of its rows may share. */
function byApplication<T extends Tags>(
  tags: T,
  namesOf: (row: Values<T>) => string[],
): z.ZodType<ReadonlyMap<string, Values<T>[]>> {
  return rowsOf({ applName: text(4, { required: true }), ...tags })
    .transform((given, context) => {
      const rows = given as (Values<T> & { applName: string })[];
      const names = rows.map((row) => namesOf(row).map((name) => `${name} of ${row.applName}`));
      for (const kind of names[0]?.keys() ?? []) {
        checkDistinct(
          names.map((each) => each[kind] ?? ""),
          [],
          reporter(context),
        );
      }
      return Map.groupBy(rows, (row) => row.applName);
    })
    .prefault([]);
}

export const promotionLevelsSection = byApplication(promotionLevelTags, (row) => [
  `Level ${Number(row.promotionLevel)} at ${row.promotionSiteName}`,
  `${row.promotionName} at ${row.promotionSiteName}`,
]);

export const approversSection = byApplication(approverTags, (row) => [`Approver ${row.approverEntity}`]);
