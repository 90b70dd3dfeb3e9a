// Build and relink. They compile nothing: they call the exits of a real build, and record what those left.
import { excerpt } from "../../../common/text.ts";
import { matcher } from "../../../common/wildcards.ts";
import { dataSetPattern } from "../../../exit/datasets.ts";
import { buildRecordOf, storeBuild } from "../packages/builds.ts";
import { withPackagesAndCatalog } from "../packages/change.ts";
import { componentKey, componentNames, componentStatus, type Component } from "../packages/component.ts";
import { findLibraryType, libraryTypesOf, like, linkedTypes } from "../packages/library-types.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import type { Site } from "../site.ts";
import { Refusal } from "../status.ts";
import {
  buildComponents,
  buildRecords,
  languageTags,
  optionTags,
  relinkComponents,
  type BuildRecord,
} from "../tables/builds.ts";
import { applicationLanguages } from "../tables/language.ts";
import { jobCardTags } from "../tables/packages.ts";
import { applicationProcedures } from "../tables/procs.ts";
import type { Row, Values } from "../tables/service.ts";
import { defaultSyslib, settleSyslib, standardLanguage, syslibPoints, tailor } from "./build-exits.ts";
import { changeable, forgetAudit, keyOf, namesOf, requirePlace } from "./components.ts";
import { defineFunction, type FunctionSteps, type Input } from "./function.ts";

type Request = Values<typeof buildComponents.request>;
type Result = Values<typeof buildComponents.result>;
type Steps = FunctionSteps<Request, Result, Package, BuildRecord>;
type BuildType = "B" | "L";

const without = (row: object, tags: object): Row =>
  Object.fromEntries(Object.entries(row).filter(([name]) => !Object.hasOwn(tags, name)));

const optionsIn = (row: object): Row =>
  Object.fromEntries(Object.entries(row).filter(([name, value]) => value && Object.hasOwn(optionTags, name)));

/** The component of one part of the request, if it can be built or relinked now. */
function sourceOf(buildType: BuildType, input: Input<Request, Package>): Component {
  const { request, item, context } = input;
  const key = keyOf(request.component, request.componentType);
  const name = excerpt(componentKey(key));
  const source = changeable(input, key);
  if (!source) throw new Refusal("CMN8464I", `${name} is not in package ${item.package}.`);
  if (source.utilType) throw refusal("notBuildable", `${name} is a request to scratch or rename, and has no content.`);
  if (source.personalLibrary && source.componentStatus === componentStatus.checkout) {
    throw refusal("notBuildable", `${name} is checked out to ${source.personalLibrary}. Check it in first.`);
  }
  const kind = findLibraryType(context.site, item.applName, key.componentType)?.likeType;
  if (buildType === "B" && (source.sourceComponentName || (kind && kind !== like.source && kind !== like.other))) {
    throw refusal("notBuildable", `${name} is not source, so it cannot be built.`);
  }
  if (buildType === "L" && (kind === like.source || buildRecordOf(source)?.buildType === "B")) {
    throw refusal("notBuildable", `${name} is source. Build it, or relink its load or link control member.`);
  }
  return source;
}

function checkDefined(tag: string, value: string | undefined, where: string, known: string[]): void {
  if (value === undefined || known.length === 0 || known.includes(value)) return;
  const choices = excerpt([...new Set(known)].join(", "), 200);
  throw refusal("buildOption", `${tag} ${excerpt(value)} is not defined ${where}. Choose from ${choices}.`);
}

/** Checks the language and the procedure against the application's lists, if it has any. */
function checkLanguage(site: Site, applName: string, { language, buildProc }: BuildRecord): void {
  const languages = site.rows(applicationLanguages).select({ applName });
  const procedures = site.rows(applicationProcedures).select({ applName });
  const where = `in application ${applName}`;
  checkDefined(
    "language",
    language,
    where,
    languages.map((row) => row.language),
  );
  const own = procedures.filter((row) => !language || !row.language || row.language === language);
  checkDefined(
    "buildProc",
    buildProc,
    language ? `for ${language} ${where}` : where,
    own.map((row) => row.procName),
  );
}

function checkTarget(site: Site, applName: string, source: Component, plan: BuildRecord): void {
  const { buildType, targetLoadLibType: target } = plan;
  if (buildType === "L" && !target) throw refusal("required", "targetLoadLibType is required for a relink.");
  const types = libraryTypesOf(site, applName);
  const loads = types.filter(({ likeType = "" }) => linkedTypes.includes(likeType)).map((row) => row.libType);
  checkDefined("targetLoadLibType", target, `as a load library type of application ${applName}`, loads);
  const isLoad = source.sourceComponentName !== undefined || loads.includes(source.componentType);
  if (target === source.componentType && !isLoad) {
    throw refusal("buildOption", `targetLoadLibType ${target} would overwrite ${componentKey(source)} itself.`);
  }
}

function stepsOf(buildType: BuildType): Steps {
  return {
    split(input) {
      const { request, item, context } = input;
      const type = findLibraryType(context.site, item.applName, request.componentType);
      return namesOf(input, request.componentType, request.component, request.listCount).map((name) => {
        const part = { ...request, component: [name] };
        const source = sourceOf(buildType, { ...input, request: part });
        const history =
          request.useHistory === "N" ? {} : { userOptions: buildRecordOf(source)?.userOptions, ...source };
        const isLoad = source.sourceComponentName !== undefined || type?.likeType === like.load;
        const targetLoadLibType = isLoad ? source.componentType : type?.targetLoadLibtype;
        return { ...optionsIn({ targetLoadLibType }), ...optionsIn(history), ...part };
      });
    },
    toData: ({ request }) => ({ component: request.component[0] }),
    async prepare(input) {
      const { request, item, context, callExit } = input;
      const { site } = context;
      const language = buildType === "B" ? await standardLanguage(callExit, input.data) : undefined;
      const options = optionsIn(language ? { ...without(request, languageTags), ...language } : request);
      const plan: BuildRecord = { buildType, ...options };
      if (buildType === "B") checkLanguage(site, item.applName, plan);
      checkTarget(site, item.applName, sourceOf(buildType, input), plan);

      const data = { ...without(input.data, languageTags), ...options };
      for (const syslibType of buildType === "B" ? (["C", "L"] as const) : (["L"] as const)) {
        const libraries = await withPackagesAndCatalog(context, (catalog) =>
          defaultSyslib(site, catalog, item, syslibType),
        );
        const settled = await settleSyslib(callExit, site, { ...data, syslibType }, libraries);
        // The record has the hash tokens of members in these, so the caller must be allowed to read them.
        for (const { dataSetName: name } of syslibType === "C" ? settled : []) {
          const isAdded = dataSetPattern.test(name) && !libraries.some((each) => each.dataSetName === name);
          if (isAdded) requirePlace(context, "read", { name });
        }
        plan[syslibType === "C" ? "compileSyslib" : "linkSyslib"] = settled;
      }
      return { ...plan, variables: await tailor(callExit, "FTLR00BL", { ...data, skeleton: plan.buildProc }) };
    },
    apply(input) {
      const { item, context, prepared } = input;
      const source = sourceOf(buildType, input);
      const record = storeBuild(context, item, source, prepared);
      forgetAudit(input);
      const data = Object.fromEntries(Object.keys(languageTags).map((tag) => [tag, record[tag as "language"] ?? ""]));
      return { results: [recordRow(item, source, record)], data };
    },
  };
}

function recordRow(item: Package, component: Component, record: BuildRecord): Result {
  return { package: item.package, ...componentNames(component), ...record };
}

const shared = {
  access: "UPDATE",
  from: ["DEV", "FRZ"],
  writable: [...Object.keys(without(optionTags, jobCardTags)), "jobCards"],
} as const;

export const build = defineFunction({
  service: buildComponents,
  rest: ["PUT", "component/build"],
  command: ["component", "build"],
  about: "Call the exits of a build and record what they left; nothing is compiled",
  ...shared,
  panels: ["BULD0001", "BULD0101"],
  before: "BULD00XB",
  otherPoints: ["STDL00XM", ...syslibPoints, "FTLR00BL"],
  after: "BULD01XB",
  ...stepsOf("B"),
});

export const relink = defineFunction({
  service: relinkComponents,
  rest: ["PUT", "component/relink"],
  command: ["component", "relink"],
  about: "Call the exits of a relink and record what they left; nothing is linked",
  ...shared,
  before: "BULD00XL",
  otherPoints: [...syslibPoints, "FTLR00BL"],
  after: "BULD01XL",
  ...stepsOf("L"),
});

export const listBuilds = defineFunction({
  service: buildRecords,
  rest: ["GET", "component/builds"],
  command: ["component", "builds"],
  about: "List what the last build or relink of each component used",
  access: "READ",
  apply({ request, item, store }) {
    const [hasName, hasType] = [matcher(request.component ?? "*"), matcher(request.componentType ?? "*")];
    const results = store.components(item.package).flatMap((each) => {
      const record = hasName(each.componentName) && hasType(each.componentType) && buildRecordOf(each);
      return record ? [recordRow(item, each, record)] : [];
    });
    return { results };
  },
});
