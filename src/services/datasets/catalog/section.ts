// The `datasets` section of the site file.
import * as z from "zod";
import { dictionary, list, mapping, oneOf, text, upperName, wholeNumber } from "../../../common/schema.ts";
import { dataOrgs, recordFormats, spaceTypes } from "../formats.ts";
import { completeAttributes, isPartitioned, maxBlockSize } from "./attributes.ts";
import { CatalogError } from "./errors.ts";
import { dataSetPattern } from "../../../exit/datasets.ts";
import { checkDataSetName, checkMemberName, inCapitals } from "./names.ts";
import type { Statistics } from "./statistics.ts";

/** The tags of a load module's directory entry. */
const loadTags = [
  "aliasOf",
  "amode",
  "attributes",
  "authCode",
  "linkedDate",
  "linkedTime",
  "loadSize",
  "relativeTrack",
  "rmode",
  "setssi",
] as const;

/** Gives the schema for a value that DSS SERVICE LIST returns in the tag of this name. */
export type TagSchema = (
  name: (typeof loadTags)[number] | "dateCreated" | "timeLastModified",
) => z.ZodOptional<z.ZodString>;

const word = (length: number): z.ZodOptional<z.ZodString> =>
  upperName(new RegExp(`^[\\w@#$.-]{1,${length}}$`), `a name of up to ${length} characters`).optional();
const source = {
  text: z.string({ error: "text should be the records, one to a line." }).optional(),
  path: text("a path").optional(),
};

/** A map by data set or member name, in any letter case. */
function byName<T>(item: z.ZodType<T>): z.ZodType<Record<string, T>> {
  return dictionary(item).transform((given, context) => {
    const named = new Map<string, T>();
    for (const [typed, value] of Object.entries(given)) {
      const name = inCapitals(typed);
      if (named.has(name)) context.addIssue({ code: "custom", path: [typed], message: `${name} is given twice.` });
      named.set(name, value);
    }
    return Object.fromEntries(named);
  });
}

const oneSource = [
  (given: { text?: string; path?: string }) => given.text === undefined || !given.path,
  "give text or path, not both.",
] as const;
function isDated(given: Partial<Statistics>): boolean {
  const { dateCreated, dateLastModified, timeLastModified, lastUpdater, version, modLevel } = given;
  return (
    Boolean(dateCreated ?? dateLastModified) || (timeLastModified ?? lastUpdater ?? version ?? modLevel) === undefined
  );
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types below are inferred from it
function schemasOf(tagSchema: TagSchema) {
  const day = tagSchema("dateCreated");
  const level = {
    ...source,
    dateCreated: day,
    dateLastModified: day,
    timeLastModified: tagSchema("timeLastModified"),
    lastUpdater: word(8),
    version: wholeNumber(1, 99).optional(),
    modLevel: wholeNumber(0, 99).optional(),
  };

  const load = mapping(Object.fromEntries(loadTags.map((name) => [name, tagSchema(name)])));
  const levelSchema = mapping(level, { shorthand: "text" })
    .refine(...oneSource)
    .refine(isDated, "statistics need dateCreated or dateLastModified.");

  const member = mapping(
    { ...level, load: load.optional(), levels: list(levelSchema).optional() },
    { shorthand: "text" },
  )
    .refine(...oneSource)
    .refine(isDated, "statistics need dateCreated or dateLastModified.");

  const dataSet = mapping({
    ...source,
    members: byName(member).optional(),
    dataOrg: oneOf(dataOrgs).optional(),
    recordFormat: oneOf(recordFormats).optional(),
    recordLength: wholeNumber(0, maxBlockSize).optional(),
    blockSize: wholeNumber(0, maxBlockSize).optional(),
    spaceType: oneOf(spaceTypes).optional(),
    primarySpace: wholeNumber(1, 99_999_999).optional(),
    secondarySpace: wholeNumber(0, 99_999_999).optional(),
    dirBlocks: wholeNumber(1, 999_999).optional(),
    eAttr: oneOf(["N", "O"]).optional(),
    unitName: word(8),
    volume: word(6),
    createDate: day,
    createTime: tagSchema("timeLastModified"),
    createJob: word(8),
    createStep: word(8),
    expirationDate: day,
    baseline: mapping({
      applName: word(4),
      libType: word(3),
      deltaLib: upperName(dataSetPattern, "a data set name").optional(),
    }).optional(),
  }).refine(...oneSource);

  return { level: levelSchema, dataSet };
}

export type DeclaredLevel = z.output<ReturnType<typeof schemasOf>["level"]>;
export type DeclaredDataSet = z.output<ReturnType<typeof schemasOf>["dataSet"]>;

export function dataSetsSection(tagSchema: TagSchema): z.ZodType<Record<string, DeclaredDataSet>> {
  return byName(schemasOf(tagSchema).dataSet).superRefine(checkDataSets);
}

function checkDataSets(declared: Record<string, DeclaredDataSet>, context: z.RefinementCtx): void {
  const claims = new Set<string>();
  for (const [name, given] of Object.entries(declared)) {
    const report = (message: string, ...path: string[]): void =>
      context.addIssue({ code: "custom", path: [name, ...path], message });
    const attempt = (check: () => unknown, ...path: string[]): void => {
      try {
        check();
      } catch (error) {
        if (!(error instanceof CatalogError)) throw error;
        report(error.message, ...path);
      }
    };
    const { applName, libType, deltaLib } = given.baseline ?? {};
    attempt(() => {
      const isLibrary = isPartitioned(completeAttributes(checkDataSetName(name), given));
      if (given.members && (!isLibrary || given.text !== undefined)) report("only a library has members.", "members");
    });
    if (deltaLib && Object.hasOwn(declared, deltaLib)) {
      report(`${deltaLib} is made from the members' levels, so it cannot be declared too.`, "baseline");
    }
    for (const claim of [deltaLib, applName && libType && `${applName} ${libType}`]) {
      if (claim && claims.has(claim)) report(`another baseline already has ${claim}.`, "baseline");
      if (claim) claims.add(claim);
    }
    for (const [key, { levels }] of Object.entries(given.members ?? {})) {
      attempt(() => checkMemberName(key), "members", key);
      if (levels && !deltaLib) report(`levels need a baseline with a deltaLib in ${name}.`, "members", key, "levels");
    }
  }
}
