import { componentKey, type Component } from "./component.ts";
import type { WholePackage } from "./package.ts";
import type { Area } from "./sections.ts";

/** Only E and its text are published. */
export const reasons = {
  E: "Empty Package",
  N: "Not Checked In",
  V: "Version Mismatch",
  M: "In Multiple Packages",
} as const;

export interface Finding {
  reasonCode: keyof typeof reasons;
  owner: WholePackage;
  component?: Component;
  /** The area's copy of the component. */
  checkedIn?: NonNullable<Area["components"]>[number];
}

/** Where some packages and an area disagree, in the order of the packages and their components. */
export function findingsOf(packages: readonly WholePackage[], area: Area): Finding[] {
  const inArea = new Map(area.components?.map((component) => [componentKey(component), component]));
  const copies = Map.groupBy(
    packages.flatMap((owner) => owner.components?.map((component) => ({ owner, component })) ?? []),
    ({ component }) => componentKey(component),
  );
  // An area that does not say where its copy came from is taken to have the first that matches it.
  const origins = new Map(
    [...inArea].map(([key, { package: stated, version }]) => [
      key,
      stated ?? copies.get(key)?.find(({ component }) => component.version === version)?.owner.package,
    ]),
  );
  return packages.flatMap((owner): Finding[] => {
    if (!owner.components?.length) return [{ reasonCode: "E", owner }];
    return owner.components.flatMap((component): Finding[] => {
      const key = componentKey(component);
      const areaCopy = inArea.get(key);
      if (!areaCopy) return [{ reasonCode: "N", owner, component }];
      const found = { owner, component, checkedIn: { ...areaCopy, package: origins.get(key) } };
      if (copies.get(key)?.length !== 1 && origins.get(key) !== owner.package) return [{ reasonCode: "M", ...found }];
      return component.version === areaCopy.version ? [] : [{ reasonCode: "V", ...found }];
    });
  });
}
