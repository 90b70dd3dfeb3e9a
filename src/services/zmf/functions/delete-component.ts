import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import { componentKey, type Component, type ComponentKey } from "../packages/component.ts";
import { removeMember, stagingPlace } from "../packages/libraries.ts";
import { refusal } from "../packages/messages.ts";
import { deleteComponent } from "../tables/components.ts";
import { changeable, forgetAudit, keyOf, type InPackage } from "./components.ts";
import { defineFunction } from "./function.ts";

function existing(input: InPackage, key: ComponentKey): Component {
  const held = changeable(input, key);
  if (held) return held;
  const { store, item } = input;
  const hint = didYouMean(componentKey(key), store.components(item.package).map(componentKey));
  throw refusal("noComponent", `${excerpt(componentKey(key))} is not in ${item.package}.${hint}`);
}

export const removeComponent = defineFunction({
  service: deleteComponent,
  rest: ["DELETE", "component"],
  command: ["component", "delete"],
  about: "Take components, or scratch and rename requests, out of a package",
  access: "UPDATE",
  from: ["DEV"],
  panels: ["CKOT01DL"],
  before: "BULD00XD",
  after: "BULD01XD",
  split: ({ request }) =>
    [...new Set(request.targetComponent.filter(Boolean))].map((name) => ({ ...request, targetComponent: [name] })),
  toData(input) {
    const { targetComponent, componentType } = input.request;
    const {
      componentName: component,
      build,
      installed,
      ...held
    } = existing(input, keyOf(targetComponent, componentType));
    return { ...held, component, components: [{ component, componentType }] };
  },
  apply(input) {
    const { request, item, store, context } = input;
    const held = existing(input, keyOf(request.targetComponent, request.componentType));
    const loads = store
      .components(item.package)
      .filter((each) => each.sourceComponentName === held.componentName)
      .filter((each) => each.sourceComponentType === held.componentType);
    for (const each of [held, ...loads]) {
      const [level] = each.promotedTo ?? [];
      if (level) {
        const where = `level ${level.promotionLevel} of ${level.promotionSiteName}`;
        throw refusal("componentRule", `${componentKey(each)} is promoted to ${where}. Demote it first.`);
      }
      store.removeComponent(item.package, each);
      removeMember(context.use(openCatalog), stagingPlace(context.site, item, each));
    }
    forgetAudit(input);
    return { message: `CMN8270I - ${componentKey(held)} has been deleted from ${item.package}.` };
  },
});
