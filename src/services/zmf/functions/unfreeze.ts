// Unfreeze and refreeze open and close parts of a package, which stays in FRZ status.
import { plural } from "../../../common/text.ts";
import { componentKey, componentStatus, type Component } from "../packages/component.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import { refreezePackage, unfreezePackage } from "../tables/lifecycle.ts";
import type { Values } from "../tables/service.ts";
import { defineFunction, type Input } from "./function.ts";
import { componentsData, requireReady, selectComponents } from "./select-components.ts";

/** Among `unfrozenParts`, the package's own information. The other parts are keys of components, which have a dot. */
export const infoPart = "packageInfo";

type PartsInput = Input<Values<typeof unfreezePackage.request>, Package>;

interface Parts {
  readonly components: readonly Component[];
  readonly info: boolean;
}

/** The selected parts that are now frozen, or now unfrozen. A request that selects nothing means the whole package. */
function partsThatAre(state: "frozen" | "unfrozen", input: PartsInput): Parts {
  const { request, item } = input;
  const named = Boolean(request.component ?? request.componentType);
  const unfrozen = new Set(item.unfrozenParts);
  const isWanted = (part: string): boolean => unfrozen.has(part) === (state === "unfrozen");
  const selected = named || request.packageInfo !== "Y" ? selectComponents(input) : [];
  return {
    components: selected.filter((component) => isWanted(componentKey(component))),
    info: (request.packageInfo ? request.packageInfo === "Y" : !named) && isWanted(infoPart),
  };
}

function requireParts(state: "frozen" | "unfrozen", input: PartsInput): Parts & { keys: string[]; text: string } {
  const { components, info } = partsThatAre(state, input);
  const keys = [...(info ? [infoPart] : []), ...components.map(componentKey)];
  if (keys.length === 0) throw refusal("noSelection", `No selected part of ${input.item.package} is ${state}.`);
  const names = [info && "the information", components.length > 0 && plural(components.length, "component")];
  return { components, info, keys, text: `${names.filter(Boolean).join(" and ")} of ${input.item.package}` };
}

const shared = { access: "UPDATE", from: ["FRZ"], panels: ["FREZ00UF", "FREZ01UF", "FREZ01U1"] } as const;

export const unfreeze = defineFunction({
  ...shared,
  service: unfreezePackage,
  rest: ["PUT", "package/unfreeze"],
  command: ["package", "unfreeze"],
  about: "Unfreeze parts of a frozen package",
  participle: "unfrozen",
  after: "FREZ01XU",
  toData: (input) => componentsData(requireParts("frozen", input).components),
  apply(input) {
    const { item, store } = input;
    const { components, keys, text } = requireParts("frozen", input);
    for (const component of components)
      store.saveComponent(item.package, { ...component, componentStatus: componentStatus.unfrozen });
    // What was approved may now change.
    store.save({ ...item, unfrozenParts: [...(item.unfrozenParts ?? []), ...keys], approvals: undefined });
    return { message: `HLX0276I - Unfroze ${text}.`, data: componentsData(components) };
  },
});

export const refreeze = defineFunction({
  ...shared,
  service: refreezePackage,
  rest: ["PUT", "package/refreeze"],
  command: ["package", "refreeze"],
  about: "Freeze the unfrozen parts of a package again",
  participle: "refrozen",
  after: "FREZ01XR",
  toData: (input) => componentsData(requireParts("unfrozen", input).components),
  apply(input) {
    const { item, store } = input;
    const { components, keys, text } = requireParts("unfrozen", input);
    requireReady(components, "refrozen");
    for (const component of components)
      store.saveComponent(item.package, { ...component, componentStatus: componentStatus.refrozen });
    const refrozen = new Set(keys);
    const left = item.unfrozenParts?.filter((part) => !refrozen.has(part));
    store.save({ ...item, unfrozenParts: left?.length ? left : undefined });
    return { message: `HLX0277I - Refroze ${text}.`, data: componentsData(components) };
  },
});
