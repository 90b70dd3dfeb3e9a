// The types of the settings in hllx.yaml.
import ts from "typescript";
import { isMapping } from "../../common/schema.ts";
import { excerpt } from "../../common/text.ts";
import type { ModuleUse } from "../language.ts";
import type { Finding } from "./check-verdicts.ts";

type Mapping = Readonly<Record<string, unknown>>;

/** The type that admits all these values. */
function typeOf(values: readonly unknown[]): string {
  const lists = values.filter((value) => Array.isArray(value));
  const maps = values.filter(isMapping);
  const types = new Set<string>(
    values.flatMap((value) => (value === null ? "null" : typeof value === "object" ? [] : typeof value)),
  );
  // An empty list is most often a list of names that is not filled in yet.
  if (lists.length > 0) types.add(`(${typeOf(lists.flat()) || "string"})[]`);
  if (maps.length > 0) types.add(`{ ${membersOf([maps]).join(" ")} }`);
  return [...types].join(" | ");
}

/** A member is optional if it is in some maps of a group and not in others. */
function membersOf(groups: readonly (readonly Mapping[])[]): string[] {
  const maps = groups.flat();
  return [...new Set(maps.flatMap((map) => Object.keys(map)))].map((key) => {
    const has = (map: Mapping): boolean => Object.hasOwn(map, key);
    const optional = groups.some((group) => group.some(has) && !group.every(has));
    return `${JSON.stringify(key)}${optional ? "?" : ""}: ${typeOf(maps.filter(has).map((map) => map[key]))};`;
  });
}

/** One interface serves all exits, so it has the settings of every one. `checkSettings` tells them apart. */
export function settingsDeclaration(uses: readonly Pick<ModuleUse, "settings">[]): string {
  const members = membersOf(uses.map(({ settings }) => settings));
  return `// Written by \`hllx check\` from the settings in hllx.yaml. Changes made here are lost.
import "hllx/exit";

declare module "hllx/exit" {
  interface Settings {
${members.map((line) => `    ${line}\n`).join("")}  }
}
`;
}

/** Finds where a module reads a setting that only other exits have. `declarations` is `settingsDeclaration`'s file. */
export function checkSettings(
  checker: ts.TypeChecker,
  file: ts.SourceFile,
  uses: readonly ModuleUse[],
  declarations: ts.SourceFile | undefined,
): Finding[] {
  const own = new Set(uses.flatMap(({ settings }) => settings.flatMap((each) => Object.keys(each))));
  const findings: Finding[] = [];
  function read(owner: ts.Node, name: ts.Node): void {
    if (!(ts.isIdentifier(name) || ts.isStringLiteralLike(name)) || own.has(name.text)) return;
    const declared = checker.getTypeAtLocation(owner).getProperty(name.text)?.declarations ?? [];
    const isSetting = (node: ts.Node): boolean =>
      node.getSourceFile() === declarations && ts.isInterfaceDeclaration(node.parent);
    if (declared.length === 0 || !declared.every(isSetting)) return;
    const text = `the setting ${excerpt(name.text)} is given only to other exits in hllx.yaml.`;
    findings.push({ node: name, severity: "error", code: "NO_SETTING", text });
  }
  file.forEachChild(function visit(node): void {
    if (ts.isPropertyAccessExpression(node)) read(node.expression, node.name);
    else if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)) {
      read(node.expression, node.argumentExpression);
    } else if (ts.isBindingElement(node) && !node.dotDotDotToken) read(node.parent, node.propertyName ?? node.name);
    node.forEachChild(visit);
  });
  return findings;
}
