// Finds misspelt names in what an exit returns. Types cannot: TypeScript lets a callback return extra properties.
import ts from "typescript";
import { resolveName } from "../../areas/data.ts";
import type { Layout } from "../../areas/layout.ts";
import type { Diagnostic } from "../../common/diagnostics.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt, trimBlanks } from "../../common/text.ts";
import type { Verdict } from "../../exit/index.ts";

export type Finding = Pick<Diagnostic, "severity" | "code" | "text"> & { node: ts.Node };

const verdictKeys = Object.keys({
  proceed: true,
  shortMsg: true,
  longMsg: true,
  cursorField: true,
  dataLocked: true,
} satisfies Record<keyof Verdict, true>);

/** Follows values back to their literals, through constants, conditions, calls and imports. */
class ValueTracer {
  readonly #checker: ts.TypeChecker;
  readonly #arguments = new Map<ts.Node, ts.Node[]>();
  readonly #following = new Set<ts.Node>();
  #stepsLeft = 20_000;

  constructor(checker: ts.TypeChecker) {
    this.#checker = checker;
  }

  /** The expressions and functions that a node may stand for. */
  valuesOf(node: ts.Node | undefined): ts.Node[] {
    if (!node || this.#following.has(node) || this.#stepsLeft-- <= 0) return [];
    this.#following.add(node);
    const values = this.#sourcesOf(node)?.flatMap((source) => this.valuesOf(source)) ?? [node];
    this.#following.delete(node);
    return values;
  }

  #sourcesOf(node: ts.Node): (ts.Node | undefined)[] | undefined {
    if (ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node)) return [node.expression];
    if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isExportAssignment(node))
      return [node.expression];
    if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
    if (ts.isBinaryExpression(node) && /^(?:\?\?|\|\|)$/.test(node.operatorToken.getText()))
      return [node.left, node.right];
    if (ts.isPropertyAssignment(node)) return [node.initializer];
    if (ts.isVariableDeclaration(node)) return node.parent.flags & ts.NodeFlags.Const ? [node.initializer] : [];
    if (ts.isParameter(node)) return this.#arguments.get(node) ?? [];
    if (ts.isIdentifier(node)) return [this.declarationOf(this.#checker.getSymbolAtLocation(node))];
    if (ts.isShorthandPropertyAssignment(node)) {
      return [this.declarationOf(this.#checker.getShorthandAssignmentValueSymbol(node))];
    }
    if (!ts.isCallExpression(node)) return undefined;
    const callee = this.declarationOf(this.#checker.getSymbolAtLocation(node.expression));
    if (callee && ts.isFunctionDeclaration(callee) && callee.name?.text === "defineExit") return [node.arguments[1]];
    if (node.expression.getText() === "Promise.resolve") return [node.arguments[0]];
    return this.valuesOf(node.expression).flatMap((called) => this.returnedBy(called, node.arguments));
  }

  declarationOf(symbol: ts.Symbol | undefined): ts.Node | undefined {
    return (symbol && symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol)
      ?.valueDeclaration;
  }

  /** The expressions that a function returns. Its parameters then stand for these arguments too. */
  returnedBy(node: ts.Node, args: readonly ts.Node[] = []): ts.Node[] {
    if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node) && !ts.isFunctionDeclaration(node)) return [];
    for (const [i, parameter] of node.parameters.entries()) {
      this.#arguments.set(parameter, [...(this.#arguments.get(parameter) ?? []), ...args.slice(i, i + 1)]);
    }
    if (node.body && !ts.isBlock(node.body)) return [node.body];
    const returned: ts.Node[] = [];
    node.body?.forEachChild(function visit(child): void {
      if (ts.isReturnStatement(child) && child.expression) returned.push(child.expression);
      else if (!ts.isFunctionLike(child)) child.forEachChild(visit);
    });
    return returned;
  }
}

export function checkVerdicts(checker: ts.TypeChecker, file: ts.SourceFile, layout: Layout): Finding[] {
  const tracer = new ValueTracer(checker);
  const module = checker.getSymbolAtLocation(file);
  const exit = tracer.declarationOf(module && checker.tryGetMemberInModuleExports("default", module));
  // A Set's loop also visits what is added during it.
  const verdicts = new Set(
    tracer
      .valuesOf(exit)
      .flatMap((run) => tracer.returnedBy(run))
      .flatMap((returned) => tracer.valuesOf(returned)),
  );
  const findings: Finding[] = [];
  for (const verdict of verdicts) {
    if (!ts.isObjectLiteralExpression(verdict)) continue;
    for (const property of verdict.properties) {
      if (ts.isSpreadAssignment(property)) {
        for (const spread of tracer.valuesOf(property.expression)) verdicts.add(spread);
      } else if (ts.isComputedPropertyName(property.name)) continue;
      else if (property.name.text === "cursorField") {
        findings.push(...tracer.valuesOf(property).flatMap((value) => checkCursorField(value, layout)));
      } else if (!verdictKeys.includes(property.name.text)) {
        const hint = didYouMean(property.name.text, verdictKeys) || ` It may have ${verdictKeys.join(", ")}.`;
        const text = `${excerpt(property.name.text)} is no part of a verdict.${hint}`;
        findings.push({ node: property, severity: "error", code: "BAD_RESULT", text });
      }
    }
  }
  return findings;
}

/** A name that is like no field is only a warning: the site's panel may have a field that the layout lacks. */
function checkCursorField(node: ts.Node, layout: Layout): Finding[] {
  const name = ts.isStringLiteralLike(node) ? trimBlanks(node.text) : "";
  if (name === "" || resolveName(layout, name) !== undefined) return [];
  const hint = didYouMean(name, [...Object.keys(layout.fields), ...Object.keys(layout.chains)]);
  const text = `cursorField ${excerpt(name)} is not a field of ${layout.area}.${hint}`;
  return [{ node, severity: hint ? "error" : "warning", code: "BAD_RESULT", text }];
}
