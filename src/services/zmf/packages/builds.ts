// What a build leaves in a package: its record, and a load member that stands in for the program.
import { localNow } from "../../../common/local-time.ts";
import { dataSetPattern } from "../../../exit/datasets.ts";
import type { Catalog } from "../../datasets/catalog/catalog.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import type { HandlerContext } from "../local/handler.ts";
import { languageTags, type BuildRecord } from "../tables/builds.ts";
import { componentUserTags, withUserValues } from "../tables/user-fields.ts";
import { componentKey, componentStatus, type Component } from "./component.ts";
import { recordsAt, stagingPlace, tokenAt, writeStaged } from "./libraries.ts";
import { refusal } from "./messages.ts";
import { statusCodes, type Package } from "./package.ts";
import { packageStore } from "./store.ts";

type Copybook = NonNullable<BuildRecord["copybooks"]>[number];

const copyStatement = /(?:^|[\s.;])(?:COPY|%INCLUDE|SQL\s+INCLUDE)\s+["']?([A-Z@#$][A-Z\d@#$]{0,7})(?![\w@#$-])/g;

/** A comment line of COBOL or of assembler. */
const commentLine = /^(?:[\d ]{6}[*/]|\s*\*)/;

export function buildRecordOf(component: Component): BuildRecord | undefined {
  return component.build as BuildRecord | undefined;
}

/** Finds a member in the first library of a concatenation that has it. */
export function findCopybook(catalog: Catalog, { compileSyslib = [] }: BuildRecord, member: string): Copybook {
  for (const { dataSetName } of compileSyslib) {
    // An exit may name a zFS directory, which the catalogue does not hold.
    const hashToken = dataSetPattern.test(dataSetName) && tokenAt(catalog, { name: dataSetName, member });
    if (hashToken) return { member, dataSetName, hashToken };
  }
  return { member };
}

function copiedMembers(records: readonly string[]): string[] {
  const code = records.filter((line) => !commentLine.test(line)).map((line) => line.slice(0, 72).toUpperCase());
  return [...new Set(Array.from(code.join("\n").matchAll(copyStatement), (match) => match[1] ?? ""))];
}

/** ZMF's link stamp: the seconds since 1960, in hexadecimal. */
function setssiOf({ options }: HandlerContext): string {
  const seconds = Math.floor(((options.now?.() ?? Date.now()) - Date.UTC(1960, 0)) / 1000);
  return (seconds >>> 0).toString(16).toUpperCase().padStart(8, "0");
}

/** Stores a build of a component, which becomes active. Call it in a transaction. Gives the whole record. */
export function storeBuild(context: HandlerContext, item: Package, source: Component, plan: BuildRecord): BuildRecord {
  const { site, call } = context;
  const [store, catalog] = [context.use(packageStore), context.use(openCatalog)];
  const { date, time } = localNow(context.options);
  const place = stagingPlace(site, item, source);
  const build: BuildRecord = { ...plan, builder: call.userid, dateBuilt: date, timeBuilt: time };
  if (plan.buildType === "B") {
    build.copybooks = copiedMembers(recordsAt(catalog, place) ?? []).map((name) => findCopybook(catalog, plan, name));
  }
  const { targetLoadLibType } = plan;
  const stamp = {
    componentStatus: componentStatus.active,
    // An auto-resolve must not take over another user's lock.
    userid: source.lockComponent === "Y" ? (source.userid ?? call.userid) : call.userid,
    dateLastModified: date,
    timeLastModified: time,
    setssi: setssiOf(context),
  };
  const hashToken = tokenAt(catalog, place);
  const options = Object.fromEntries(Object.keys(languageTags).map((tag) => [tag, plan[tag as "language"]]));
  const built = { ...withUserValues(componentUserTags, source, plan), ...options, targetLoadLibType };
  store.saveComponent(item.package, { ...built, ...stamp, hashToken, build });
  if (!targetLoadLibType) return build;

  const key = { componentName: source.componentName, componentType: targetLoadLibType };
  const held = store.component(item.package, key);
  if (held?.utilType) {
    throw refusal(
      "notBuildable",
      `${item.package} has a request to scratch or rename ${componentKey(key)}. Delete it first.`,
    );
  }
  const staysFrozen = item.packageStatus === statusCodes.frozen && !item.unfrozenParts?.includes(componentKey(key));
  const origin = { sourceComponentName: source.componentName, sourceComponentType: source.componentType };
  const text = ["Not a program: hllx compiles and links nothing.", `From ${componentKey(source)} ${hashToken ?? ""}`];
  const loadToken = writeStaged({ catalog, site, user: call.userid }, item, key, text);
  store.saveComponent(item.package, {
    ...held,
    ...key,
    ...(targetLoadLibType !== source.componentType && origin),
    ...stamp,
    ...(staysFrozen && { componentStatus: componentStatus.frozen }),
    hashToken: loadToken,
  });
  return build;
}
