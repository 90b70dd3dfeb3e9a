// The functions that read a package's components. They call no exits.
import { excerpt } from "../../../common/text.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import type { Entry } from "../../datasets/catalog/store.ts";
import { componentKey, componentNames, componentStatus, statusOf, type Component } from "../packages/component.ts";
import { baselineLibrary, recordsAt, stagingPlace } from "../packages/libraries.ts";
import { findLibraryType, like } from "../packages/library-types.ts";
import type { Package } from "../packages/package.ts";
import { Rows } from "../rows.ts";
import * as tables from "../tables/components.ts";
import type { Values } from "../tables/service.ts";
import { userValues } from "../tables/user-fields.ts";
import { requirePlace, type InPackage } from "./components.ts";
import { defineFunction } from "./function.ts";

type Listed = Values<typeof tables.listComponents.result>;

/** The status that each filter stands for. */
const statusFilters = {
  filterActiveStatus: componentStatus.active,
  filterIncompleteStatus: componentStatus.incomplete,
  filterInactiveStatus: componentStatus.inactive,
} as const;

/** If any filter is Y, only those statuses are listed. N leaves a status out. */
function statusTest(request: Values<typeof tables.listComponents.request>): (status?: string) => boolean {
  const marked = (value: string): string[] =>
    Object.entries(statusFilters).flatMap(([tag, code]) =>
      request[tag as keyof typeof statusFilters] === value ? code : [],
    );
  const [wanted, unwanted] = [marked("Y"), marked("N")];
  return (status = "") => (wanted.length > 0 ? wanted.includes(status) : !unwanted.includes(status));
}

function commonTags(item: Package, component: Component): Partial<Listed> & { package: string } {
  const { userid: updater, dateLastModified, timeLastModified, setssi } = component;
  return {
    ...{ package: item.package, applName: item.applName, packageId: item.packageId },
    ...{ componentStatus: statusOf(component), updater, dateLastModified, timeLastModified, setssi },
  };
}

/** The tags that come from the catalogue and the site. */
function libraryTags({ context, item }: InPackage, component: Component): Partial<Listed> {
  const catalog = context.use(openCatalog);
  const { componentName, componentType: libType, sourceLib, chkOutLevel, personalLibrary } = component;
  const entryIn = (library: string): Entry | undefined =>
    catalog.find(library) && catalog.members(library, componentName).find(({ name }) => name === componentName);
  const baseline = baselineLibrary(catalog, item.applName, libType);
  const [staged, base] = [entryIn(stagingPlace(context.site, item, component).name), entryIn(baseline)];
  const type = findLibraryType(context.site, item.applName, libType);
  const twoDigits = (value?: number): string | undefined => value?.toString().padStart(2, "0");
  return {
    recordType: component.recordType ?? (type?.likeType === like.source ? "A" : undefined),
    targetLoadLibType: component.targetLoadLibType ?? type?.targetLoadLibtype,
    dataType: staged && "1",
    size: staged?.size.toString(),
    version: staged ? twoDigits(staged.statistics?.version) : undefined,
    modLevel: twoDigits(staged?.statistics?.modLevel),
    baseDateLastModified: base?.statistics?.dateLastModified,
    baseTimeLastModified: base?.statistics?.timeLastModified,
    ...(chkOutLevel !== undefined && { chkOutToStageLib: personalLibrary ? "N" : "Y" }),
    ...(statusOf(component) === componentStatus.checkout && { chkOutFromBaseLib: sourceLib === baseline ? "Y" : "N" }),
  };
}

export const list = defineFunction({
  service: tables.listComponents,
  rest: ["GET", "component"],
  command: ["component", "list"],
  about: "List a package's components, apart from what builds made",
  access: "READ",
  apply(input) {
    const { request, item, store } = input;
    const { component, componentType, targetComponent } = request;
    const hasStatus = statusTest(request);
    const rows = store
      .components(item.package)
      .filter((held) => held.sourceComponentName === undefined && hasStatus(statusOf(held)))
      .map((held) => ({ held, ...componentNames(held), targetComponent: held.componentName }));
    const results = new Rows(rows).select({ component, componentType, targetComponent }).map(({ held, ...names }) => ({
      ...userValues(tables.listComponents.result, held),
      ...commonTags(item, held),
      ...libraryTags(input, held),
      ...names,
    }));
    return { results };
  },
});

export const loadList = defineFunction({
  service: tables.listLoadComponents,
  rest: ["GET", "component/load"],
  command: ["component", "loads"],
  about: "List what builds made, each with its source",
  access: "READ",
  apply({ request: { component, componentType, targetComponent, targetComponentType }, item, store }) {
    const rows = store
      .components(item.package)
      .filter((held) => held.sourceComponentName !== undefined)
      .map((held) => ({
        ...commonTags(item, held),
        component: held.sourceComponentName,
        componentType: held.sourceComponentType,
        targetComponent: held.componentName,
        targetComponentType: held.componentType,
        rebuildFromBaseline: "N",
      }));
    return { results: new Rows(rows).select({ component, componentType, targetComponent, targetComponentType }) };
  },
});

export const packageList = defineFunction({
  service: tables.listPackageContents,
  rest: ["GET", "component/packagelist"],
  command: ["component", "packagelist"],
  about: "List every member of a package's staging libraries, each with its source",
  access: "READ",
  apply({ request: { sourceComponent, sourceComponentType, targetComponent }, item, store }) {
    const rows = store
      .components(item.package)
      .filter((held) => !held.utilType)
      .map((held) => ({
        ...commonTags(item, held),
        sourceComponent: held.sourceComponentName ?? held.componentName,
        sourceComponentType: held.sourceComponentType ?? held.componentType,
        targetComponent: held.componentName,
        targetComponentType: held.componentType,
      }));
    return { results: new Rows(rows).select({ sourceComponent, sourceComponentType, targetComponent }) };
  },
});

export const browse = defineFunction({
  service: tables.browseComponent,
  rest: ["GET", "component/browse"],
  command: ["component", "browse"],
  about: "Read a component from its staging library",
  access: "READ",
  apply({ request: { component, componentType }, item, store, context }) {
    const key = { componentName: component, componentType };
    const place = store.component(item.package, key) && stagingPlace(context.site, item, key);
    if (place) requirePlace(context, "read", place);
    const line = place && recordsAt(context.use(openCatalog), place);
    if (line) return { results: [{ package: item.package, componentType, component, line }] };
    // The real reply has reason code 0000, so this message has no id.
    return {
      returnCode: "04",
      message: `The staging library of ${item.package} has no ${excerpt(componentKey(key))}.`,
    };
  },
});
