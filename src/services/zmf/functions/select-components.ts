// The components that a request selects by name and type.
import { excerpt } from "../../../common/text.ts";
import { matcher } from "../../../common/wildcards.ts";
import { componentKey, componentNames, componentStatus, statusOf, type Component } from "../packages/component.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import type { selectionTags } from "../tables/lifecycle.ts";
import type { Row, Values } from "../tables/service.ts";
import type { Input } from "./function.ts";

/** Without a name or a type, all the package's components. A name or type that selects none is refused. */
export function selectComponents({ request, item, store }: Input<Values<typeof selectionTags>, Package>): Component[] {
  const { componentType } = request;
  const all = store.components(item.package);
  if (!request.component && !componentType) return all;
  const ofType = all.filter((component) => !componentType || component.componentType === componentType);
  const selected = (request.component?.filter(Boolean) ?? ["*"]).flatMap((pattern) => {
    const matches = matcher(pattern);
    const found = ofType.filter(({ componentName }) => matches(componentName));
    if (found.length > 0) return found;
    throw refusal("noSelection", `${item.package} has no component ${excerpt(pattern)}.${componentType ?? "*"}.`);
  });
  return [...new Set(selected)];
}

/** Refuses a component that is checked out, or that still needs a build. */
export function requireReady(components: readonly Component[], participle: string): void {
  for (const status of ["checkout", "incomplete", "inactive"] as const) {
    const found = components.find((component) => statusOf(component) === componentStatus[status]);
    if (!found) continue;
    const cause = `${componentKey(found)} is in ${status} status, so it cannot be ${participle}.`;
    throw refusal("notReady", `${cause} Check it in or build it, so that it is active.`);
  }
}

export function componentsData(components: readonly Component[]): Row {
  return { components: components.map(componentNames) };
}
