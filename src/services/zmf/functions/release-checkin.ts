// Check-in to a release area records which version of a component the area holds. It copies no content.
import { didYouMean } from "../../../common/suggest.ts";
import { plural } from "../../../common/text.ts";
import type { HandlerContext } from "../local/handler.ts";
import { componentKey, componentNames, type ComponentKey } from "../packages/component.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import type { Area } from "../packages/sections.ts";
import type { PackageStore } from "../packages/store.ts";
import { checkInToArea, listAreaCopies } from "../tables/lifecycle.ts";
import { defineFunction } from "./function.ts";
import { componentsData, requireReady, selectComponents } from "./select-components.ts";

function releaseOf({ site }: HandlerContext, { package: name, release }: Package): { release: string; areas: Area[] } {
  if (!release) throw refusal("release", `${name} is not attached to a release. Update its release first.`);
  const { releases } = site.sections;
  const areas = releases.get(release);
  if (areas) return { release, areas };
  const hint = didYouMean(release, releases.keys());
  throw refusal("release", `Release ${release} of ${name} is not among the site file's releases.${hint}`);
}

/** The area of that name, or else the package's starting area, or else the release's first. */
function areaOf(context: HandlerContext, item: Package, name = item.releaseArea): { release: string; area: Area } {
  const { release, areas } = releaseOf(context, item);
  const area = areas.find(({ releaseArea }) => name === undefined || releaseArea === name);
  if (area) return { release, area };
  const names = areas.map(({ releaseArea }) => releaseArea).join(", ");
  throw refusal("release", `Release ${release} has no area ${name}. Choose from ${names}.`);
}

/** Finds an area's copy of a component: the one that was checked in, or else the site file's. */
function copyFinder(store: PackageStore, release: string, { releaseArea, components }: Area) {
  const stated = new Map(components?.map((component) => [componentKey(component), component]));
  return (key: ComponentKey) => store.areaComponent(release, releaseArea, key) ?? stated.get(componentKey(key));
}

export const areaCheckIn = defineFunction({
  service: checkInToArea,
  rest: ["PUT", "package/area"],
  command: ["package", "checkin"],
  about: "Check a package's components in to a release area",
  access: "UPDATE",
  from: ["DEV", "FRZ", "APR"],
  participle: "checked in",
  panels: ["RCKI01CI"],
  writable: ["replaceComponents", "changeDesc"],
  toData(input) {
    const { release, area } = areaOf(input.context, input.item, input.request.releaseArea);
    return { release, releaseArea: area.releaseArea, ...componentsData(selectComponents(input)) };
  },
  apply(input) {
    const { request, item, context, store } = input;
    const { release, area } = areaOf(context, item, request.releaseArea);
    const place = `${release}/${area.releaseArea}`;
    const components = selectComponents(input);
    if (components.length === 0) throw refusal("noSelection", `${item.package} has no components.`);
    requireReady(components, "checked in to an area");
    const copyOf = copyFinder(store, release, area);
    for (const { componentName, componentType, version } of components) {
      const key = { componentName, componentType };
      const copy = copyOf(key);
      if (copy && copy.package !== item.package && request.replaceComponents !== "Y") {
        const cause = `${place} already holds ${componentKey(key)}${copy.package ? `, from ${copy.package}` : ""}.`;
        throw refusal("areaCopy", `${cause} Set replaceComponents to Y to replace it.`);
      }
      const origin = { package: item.package, userid: context.call.userid, changeDesc: request.changeDesc };
      store.saveAreaComponent(release, area.releaseArea, { ...key, version, ...origin });
    }
    return {
      message: `HLX0285I - Checked ${plural(components.length, "component")} of ${item.package} in to ${place}.`,
    };
  },
});

export const areaCopies = defineFunction({
  service: listAreaCopies,
  rest: ["GET", "package/area"],
  command: ["package", "areas"],
  about: "List what the release's areas hold of a package's components",
  access: "READ",
  apply({ item, context, store }) {
    const { release, areas } = releaseOf(context, item);
    const components = store.components(item.package);
    const results = areas.flatMap((area) =>
      components
        .map(copyFinder(store, release, area))
        .filter((copy) => copy !== undefined)
        .map((copy) => ({
          release,
          releaseArea: area.releaseArea,
          ...componentNames(copy),
          originatingPackage: copy.package,
          originatingUserid: copy.userid,
          version: copy.version,
          changeDesc: copy.changeDesc,
        })),
    );
    return { results };
  },
});
