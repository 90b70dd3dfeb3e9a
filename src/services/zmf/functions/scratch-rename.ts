// Both only record a request in the package. The install carries it out on the baseline.
import { openCatalog } from "../../datasets/catalog/index.ts";
import { checkMemberName } from "../../datasets/catalog/names.ts";
import { componentKey, componentStatus, type ComponentKey } from "../packages/component.ts";
import { baselinePlace, tokenAt } from "../packages/libraries.ts";
import { refusal } from "../packages/messages.ts";
import { renameComponent, scratchComponent } from "../tables/components.ts";
import { changeable, libraryType, recordChange, type InPackage } from "./components.ts";
import { defineFunction } from "./function.ts";

type Asked = InPackage & { request: { oldComponent: string; componentType: string } };

const shared = {
  access: "UPDATE",
  from: ["DEV"],
  panels: ["SCRN0101", "SCRN0002"],
  before: "SCRN00XM",
  after: "SCRN01XM",
  tags: { component: "oldComponent" },
} as const;

function baselineToken({ context, item }: InPackage, key: ComponentKey): string | undefined {
  const catalog = context.use(openCatalog);
  return tokenAt(catalog, baselinePlace(catalog, item.applName, key));
}

/** Stores a request, in place of an earlier one for the same component. Gives the component's label. */
function addRequest(input: Asked, utility: { utilType: string; newComponent?: string }): string {
  const { request, item } = input;
  libraryType(input, request.componentType);
  const key = { componentName: checkMemberName(request.oldComponent), componentType: request.componentType };
  const label = componentKey(key);
  const held = changeable(input, key);
  if (held && !held.utilType) {
    throw refusal("componentExists", `${label} is a component of ${item.package}. Delete it from the package first.`);
  }
  const checkedOutHashToken = baselineToken(input, key);
  if (!checkedOutHashToken) throw refusal("noComponent", `${label} is not in the baseline of ${item.applName}.`);
  recordChange(input, { ...key, ...utility, componentStatus: componentStatus.active, checkedOutHashToken });
  return label;
}

function checkNewName(input: Asked, newComponent: string): void {
  const { store, item, request } = input;
  const key = { componentName: checkMemberName(newComponent), componentType: request.componentType };
  const isInPackage = store
    .components(item.package)
    .filter((each) => each.componentType === key.componentType && each.componentName !== request.oldComponent)
    .some((each) => each.componentName === newComponent || each.newComponent === newComponent);
  if (!isInPackage && !baselineToken(input, key)) return;
  const where = isInPackage ? item.package : `the baseline of ${item.applName}`;
  throw refusal("componentExists", `${componentKey(key)} is already in ${where}. Choose another newComponent.`);
}

export const scratch = defineFunction({
  ...shared,
  service: scratchComponent,
  rest: ["PUT", "component/scratch"],
  command: ["component", "scratch"],
  about: "Have the install delete a component from baseline",
  toData: () => ({ requestType: "S" }),
  apply(input) {
    const label = addRequest(input, { utilType: "S" });
    return { message: `HLX0242I - ${label} will be scratched when ${input.item.package} is installed.` };
  },
});

export const rename = defineFunction({
  ...shared,
  service: renameComponent,
  rest: ["PUT", "component/rename"],
  command: ["component", "rename"],
  about: "Have the install rename a component in baseline",
  writable: ["newComponent"],
  toData: () => ({ requestType: "R" }),
  apply(input) {
    const { newComponent } = input.request;
    if (!newComponent) throw refusal("required", "newComponent is required.");
    const label = addRequest(input, { utilType: "R", newComponent });
    checkNewName(input, newComponent);
    return { message: `HLX0243I - ${label} will be renamed ${newComponent} when ${input.item.package} is installed.` };
  },
});
