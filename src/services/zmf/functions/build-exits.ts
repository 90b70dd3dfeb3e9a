// The exits that a job calls while it is prepared: standard language, syslib and file tailoring.
import { excerpt } from "../../../common/text.ts";
import type { Catalog } from "../../datasets/catalog/catalog.ts";
import { rowOf } from "../area-tags.ts";
import { baselineLibrary, promotionLibrary, stagingLibrary } from "../packages/libraries.ts";
import { libraryTypesOf, like, linkedTypes } from "../packages/library-types.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import type { Site } from "../site.ts";
import { languageTags, libraryTags, variableTags } from "../tables/builds.ts";
import type { Row, Values } from "../tables/service.ts";
import { group, type Tags } from "../tables/tags.ts";
import { readTags } from "../values.ts";
import type { ExitCaller } from "./function.ts";

type CallExit = ExitCaller["callExit"];
type Library = Values<typeof libraryTags>;

export const syslibPoints = ["SYSL00XR", "SYSL00XL", "SYSL00XM", "SYSL01XL"];

/** The letter that a SYSL exit gets for each likeType: copy, load, other, PDS, source, NCAL and object. */
const likeLetters: Readonly<Record<string, string>> = { 1: "C", 2: "L", 3: "X", 4: "P", 5: "S", 6: "N", 7: "O" };

/** Calls an exit, and checks what it left in some fields. Gives undefined if it changed nothing. */
async function valuesFrom<T extends Tags>(
  callExit: CallExit,
  point: string,
  data: Row,
  tags: T,
): Promise<Values<T> | undefined> {
  const result = await callExit(point, data);
  if (!result?.dataChanged) return undefined;
  const problem = (_path: unknown, message: string): never => {
    throw refusal("exitData", `${point} left data that cannot be stored: ${message}`);
  };
  return readTags(tags, rowOf(tags, result.data), { problem, unknown: () => false }) as Values<T>;
}

/** The language, procedure and options that the STDL exit left, if it changed any. */
export function standardLanguage(callExit: CallExit, data: Row): Promise<Values<typeof languageTags> | undefined> {
  return valuesFrom(callExit, "STDL00XM", data, languageTags);
}

/** The variables that an FTLR exit sets for the skeletons of a job. */
export async function tailor(callExit: CallExit, point: string, data: Row): Promise<Values<typeof variableTags>[]> {
  const { variables = [] } = (await valuesFrom(callExit, point, data, { variables: group(variableTags) })) ?? {};
  const bad = variables.find(({ name }) => !/^[A-Z@#$][A-Z\d@#$]*$/i.test(name));
  if (!bad) return variables;
  const rule = "letters, digits, @, # or $, and does not start with a digit";
  throw refusal("exitData", `${point} set the variable "${excerpt(bad.name)}". An ISPF name has ${rule}.`);
}

/** The staging libraries, those of the package's promotion level, then the baselines. They need not exist yet. */
export function defaultSyslib(site: Site, catalog: Catalog, item: Package, step: "C" | "L"): Library[] {
  const { applName, lastPromotionSite: promotionSiteName, lastPromotionLevel: promotionLevel } = item;
  const searched = step === "C" ? [like.copy] : linkedTypes;
  const types = libraryTypesOf(site, applName).filter(({ likeType = "" }) => searched.includes(likeType));
  const each = (libraryKind: string, nameOf: (libType: string) => string, more?: object): Library[] =>
    types.map(({ libType }) => ({ dataSetName: nameOf(libType), libType, libraryKind, applName, ...more }));
  const promoted =
    promotionSiteName && promotionLevel && Number(promotionLevel) > 0
      ? each("P", (type) => promotionLibrary(applName, { promotionSiteName, promotionLevel }, type), { promotionLevel })
      : [];
  return [
    ...each("S", (type) => stagingLibrary(site, item, type)),
    ...promoted,
    ...each("B", (type) => baselineLibrary(catalog, applName, type)),
  ];
}

/** Passes a concatenation through the SYSL exits. What one puts in newSyslib is the next one's defaultSyslib. */
export async function settleSyslib(
  callExit: CallExit,
  site: Site,
  data: Row,
  libraries: Library[],
): Promise<Library[]> {
  const libraryTypes = libraryTypesOf(site, data.applName as string).map((row) => ({
    libType: row.libType,
    likeType: likeLetters[row.likeType ?? ""],
    targetLoadLibType: row.targetLoadLibtype,
    libTypeDesc: row.libTypeDesc,
  }));
  let settled = libraries;
  for (const point of syslibPoints) {
    // The vendor's copybook says that a refresh gets neither list.
    const lists = point === "SYSL00XR" ? {} : { libraryTypes, defaultSyslib: settled };
    const left = await valuesFrom(callExit, point, { ...data, ...lists }, { newSyslib: group(libraryTags) });
    if (left?.newSyslib?.length) settled = left.newSyslib;
  }
  return settled;
}
