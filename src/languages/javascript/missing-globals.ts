// Finds the globals that a bundle uses and an enclave lacks.
import { SourceMap, type SourceMapPayload } from "node:module";
import { runInNewContext } from "node:vm";
import { parse, type AnyNode } from "acorn";
import { analyze } from "eslint-scope";
import type { Place } from "../../common/diagnostics.ts";
import { harden } from "../../exit/runtime/harden.ts";
import { enclaveGlobalNames } from "../../exit/web/groups.ts";
import { sourceName, type Bundle } from "../language.ts";

export interface MissingGlobal extends Required<Place> {
  name: string;
  inPackage: boolean;
}

const available = new Set([
  ...(runInNewContext(`(${harden.toString()})(); Object.getOwnPropertyNames(globalThis)`) as string[]),
  ...enclaveGlobalNames,
]);

/** Each node of a tree with its parent. It uses no recursion, since trees can be deep. */
function parentsIn(root: AnyNode): Map<AnyNode, AnyNode | undefined> {
  const parents = new Map<AnyNode, AnyNode | undefined>([[root, undefined]]);
  for (const node of parents.keys()) {
    for (const child of Object.values(node).flat() as (AnyNode | null | undefined)[]) {
      if (typeof child?.type === "string") parents.set(child, node);
    }
  }
  return parents;
}

/** Stands for the name in `globalThis[name]`. */
const computedName = "[]";

const isGlobalObject = (node: AnyNode): boolean => node.type === "Identifier" && node.name === "globalThis";

/** The name in `globalThis.name` or `"name" in globalThis`. */
function memberOfGlobal(node: AnyNode): string | undefined {
  if (node.type === "BinaryExpression" && node.operator === "in" && node.left.type === "Literal") {
    return isGlobalObject(node.right) ? String(node.left.value) : undefined;
  }
  if (node.type !== "MemberExpression" || !isGlobalObject(node.object)) return undefined;
  if (node.property.type === "Literal") return String(node.property.value);
  return node.property.type === "Identifier" && !node.computed ? node.property.name : computedName;
}

/** Whether the parent would throw if this node were undefined. */
function isDereferenced(node: AnyNode, parent: AnyNode | undefined): boolean {
  if (parent?.type === "MemberExpression") return parent.object === node && !parent.optional;
  if (parent?.type === "CallExpression") return parent.callee === node && !parent.optional;
  return parent?.type === "NewExpression" && parent.callee === node;
}

/**
 * The first use of each missing global in each file. A use does not count if its file tests for the global, or if the
 * bundle defines it. In a package, nor does one inside `try`, or under a `typeof` test of any missing global.
 */
export function missingGlobals({ code, sourceMap }: Pick<Bundle, "code" | "sourceMap">): MissingGlobal[] {
  const tree = parse(code, { ecmaVersion: "latest", ranges: true, locations: true });
  const scopes = analyze(tree as Parameters<typeof analyze>[0], { ecmaVersion: 2024 });
  const unbound = new Set(scopes.globalScope?.through.map(({ identifier }) => identifier as AnyNode));
  const parents = parentsIn(tree);
  const map = new SourceMap(JSON.parse(sourceMap) as SourceMapPayload);

  const uses: { node: AnyNode; found: MissingGlobal }[] = [];
  const tests: AnyNode[] = [];
  const tested = new Set<string>();
  const defined = new Set<string>();
  for (const [node, parent] of parents) {
    const isBare = node.type === "Identifier" && unbound.has(node);
    const name = isBare ? node.name : memberOfGlobal(node);
    if (name === undefined || available.has(name) || !node.loc) continue;
    const entry = map.findEntry(node.loc.start.line - 1, node.loc.start.column);
    // Code without a source is the bundler's own.
    if (!("originalSource" in entry) || entry.generatedLine !== node.loc.start.line - 1) continue;
    const file = sourceName(entry.originalSource);
    if (!isBare && parent?.type === "AssignmentExpression" && parent.left === node) defined.add(name);
    else if (
      isBare ? parent?.type === "UnaryExpression" && parent.operator === "typeof" : !isDereferenced(node, parent)
    ) {
      tests.push(node);
      tested.add(`${name} ${file}`);
    } else if (name !== computedName) {
      const place = { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
      uses.push({ node, found: { ...place, name, inPackage: file.includes("node_modules/") } });
    }
  }

  const hasTest = ({ start, end }: AnyNode): boolean => tests.some((test) => test.start >= start && test.end <= end);
  function isGuarded(use: AnyNode): boolean {
    for (let node = use, parent = parents.get(use); parent; node = parent, parent = parents.get(parent)) {
      if (parent.type === "TryStatement" && parent.handler && parent.block === node) return true;
      if ((parent.type === "IfStatement" || parent.type === "ConditionalExpression") && hasTest(parent.test))
        return true;
      if (parent.type === "LogicalExpression" && hasTest(parent.left)) return true;
    }
    return false;
  }

  // A helper such as `requireGlobal("Buffer")` tests for a name that it is given as a string.
  const strings = new Set([...parents.keys()].map((node) => node.type === "Literal" && node.value));
  const first = new Map<string, MissingGlobal>();
  for (const { node, found } of uses.sort((a, b) => a.node.start - b.node.start)) {
    const key = `${found.name} ${found.file}`;
    if (first.has(key) || tested.has(key) || defined.has(found.name)) continue;
    if (tested.has(`${computedName} ${found.file}`) && strings.has(found.name)) continue;
    if (!found.inPackage || !isGuarded(node)) first.set(key, found);
  }
  return [...first.values()];
}
