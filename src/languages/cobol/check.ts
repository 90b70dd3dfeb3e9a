// What `hllx check` says of COBOL that compiles: each use of what differs from z/OS, or is missing here.
import { charactersOf, type CodePage } from "../../common/code-pages.ts";
import type { Diagnostic } from "../../common/diagnostics.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { suppliedModules } from "./build-sources.ts";
import type { CobolBundle } from "./build-types.ts";
import { itemsIn, type DataItem } from "./check-data.ts";
import { callsIn, is, programsIn, tokensInLine, type Token } from "./source.ts";

const findingsShown = 100;
const order = "Text is in ASCII order here (digits, upper case, lower case), which is the reverse of EBCDIC's.";
const pointerSize = "A pointer has 8 bytes here, not 4, and another byte order than COMP.";
const relations = ["<", ">", "<=", ">=", "GREATER", "LESS"];
const relationWords = ["IS", "NOT", "THAN", "OR", "EQUAL", "TO", "ALL", "FUNCTION", "("];
/** These are below or above all text in both orders. */
const extremes = /^(?:SPACES?|LOW-VALUES?|HIGH-VALUES?)$/;
const textFunctions = ["UPPER-CASE", "LOWER-CASE", "REVERSE", "TRIM"];
/** Ranges within one of these hold the same characters in both orders. */
const runs = [/^\d+$/, /^[A-I]$/, /^[J-R]$/, /^[S-Z]$/, /^[a-i]$/, /^[j-r]$/, /^[s-z]$/];

type Report = (token: Token, text: string, severity?: Diagnostic["severity"]) => void;

export function checkCobol(bundle: CobolBundle, codePage: CodePage): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const report: Report = ({ file, line }, text, severity = "warning") =>
    found.set(`${file}:${line} ${text}`, { file, line, severity, code: "COBOL_LINT", text });
  const programs = bundle.expanded.map(expandedTokens);
  const modules = new Set([...suppliedModules, ...programs.flatMap(programsIn).map(({ value }) => value)]);
  for (const tokens of programs) {
    const items = itemsIn(tokens);
    checkHex(tokens, codePage, report);
    checkOrder(tokens, items, report);
    checkPointers(tokens, items, report);
    checkCalls(tokens, modules, report);
  }
  const all = [...bundle.warnings, ...found.values()].sort(
    (one, other) => (one.file ?? "").localeCompare(other.file ?? "") || (one.line ?? 0) - (other.line ?? 0),
  );
  return (["error", "warning"] as const).flatMap((severity) => {
    const some = all.filter((each) => each.severity === severity);
    const more = {
      file: bundle.name,
      severity,
      code: "COBOL_LINT",
      text: `and ${grouped(some.length - findingsShown)} more.`,
    };
    return some.length > findingsShown ? [...some.slice(0, findingsShown), more] : some;
  });
}

function expandedTokens(expanded: string): Token[] {
  let file = "";
  let line = 0;
  return expanded.split("\n").flatMap((text) => {
    const [, number, name] = /^#line (\d+) "(.*)"$/.exec(text) ?? [];
    if (name === undefined) return text.startsWith("#") ? [] : tokensInLine(text, file, line++);
    [file, line] = [name, Number(number)];
    return [];
  });
}

function checkHex(tokens: readonly Token[], codePage: CodePage, report: Report): void {
  const characters = charactersOf(codePage);
  for (const token of tokens.filter(({ kind, value }) => kind === "hex" && !/^(?:00|FF)*$/i.test(value))) {
    const meant = Array.from(Buffer.from(token.value, "hex"), (byte) => characters.charAt(byte)).join("");
    const advice = /^[ -&(-~]+$/.test(meant)
      ? `If it means text, write '${excerpt(meant)}'.`
      : "Check that it is not text.";
    report(token, `X'${excerpt(token.value)}' keeps its bytes, but text is ASCII here, not EBCDIC. ${advice}`);
  }
}

function checkOrder(tokens: readonly Token[], items: readonly DataItem[], report: Report): void {
  const texts = new Set(items.filter(({ holds }) => holds === "text").map(({ name }) => name.value));
  const isText = (token?: Token): boolean =>
    token !== undefined &&
    (token.kind === "word" ? texts.has(token.value) || is(token, ...textFunctions) : token.kind === "text");
  const isExtreme = (token?: Token): boolean =>
    token !== undefined &&
    (token.kind === "word" ? extremes.test(token.value) : token.kind === "text" && !token.value.trim());

  /** The operand before a relation, without its subscripts and qualifiers. */
  function subjectBefore(at: number): Token | undefined {
    let index = at - 1;
    while (is(tokens[index], "IS", "NOT")) index--;
    for (let depth = 0; index > 0 && (depth > 0 || is(tokens[index], ")")); index--) {
      depth += Number(is(tokens[index], ")")) - Number(is(tokens[index], "("));
    }
    while (is(tokens[index - 1], "OF", "IN")) index -= 2;
    return tokens[index];
  }

  for (const [at, token] of tokens.entries()) {
    const [previous, next] = [tokens[at - 1], tokens[at + 1]];
    if (is(token, ...relations)) {
      const operands = [subjectBefore(at), tokens.slice(at + 1, at + 9).find((each) => !is(each, ...relationWords))];
      if (operands.some(isText) && !operands.some(isExtreme)) report(token, `${token.value} compares text. ${order}`);
    } else if (is(token, "THRU", "THROUGH") && (isText(previous) || isText(next))) {
      const isRun = runs.some((run) => [previous, next].every((end) => end?.kind === "text" && run.test(end.value)));
      if (!isRun) report(token, `${token.value} gives a range of text. ${order}`);
    } else if (is(token, "ASCENDING", "DESCENDING")) {
      const following = tokens.slice(at + 1, at + 20).filter((each) => !is(each, "KEY", "IS"));
      const end = following.findIndex((each) => !items.some(({ name }) => is(each, name.value)));
      const keys = following.slice(0, end < 0 ? undefined : end);
      if (keys.length === 0 || keys.some(isText)) report(token, `${token.value} orders by text. ${order}`);
    } else if (is(previous, "FUNCTION")) {
      const ordersText = is(token, "MAX", "MIN", "ORD-MAX", "ORD-MIN") && isText(tokens[at + 2]);
      if (ordersText || is(token, "ORD", "CHAR"))
        report(token, `FUNCTION ${token.value} depends on the order of text. ${order}`);
    }
  }
}

function checkPointers(tokens: readonly Token[], items: readonly DataItem[], report: Report): void {
  const has = (item: DataItem, holds: DataItem["holds"]): boolean => item.all.some((each) => each.holds === holds);
  const overPointers = new Set<string>();
  for (const item of items) {
    if (!item.redefines) continue;
    const both = [item, item.redefines];
    const what = `${item.name.value} REDEFINES ${item.redefines.name.value}`;
    if (both.some((each) => has(each, "pointer")) && !both.every(({ holds }) => holds === "pointer")) {
      report(item.name, `${what}, and one of them holds a pointer. ${pointerSize}`);
      for (const each of both.flatMap(({ all }) => all))
        if (each.holds !== "pointer") overPointers.add(each.name.value);
    } else if (both.some((each) => has(each, "native"))) {
      report(item.name, `${what}, and one of them is COMP-5, whose bytes are in the reverse order here. Use COMP.`);
    }
  }
  const pointers = new Set(items.filter(({ holds }) => holds === "pointer").map(({ name }) => name.value));
  let inProcedure = false;
  let set: Token | undefined;
  for (const [at, token] of tokens.entries()) {
    if (is(tokens[at + 1], "DIVISION")) inProcedure = is(token, "PROCEDURE");
    if (is(tokens[at - 1], "SET")) set = token;
    if (inProcedure && token.kind === "word" && overPointers.has(token.value)) {
      report(
        token,
        `${token.value} shares its storage with a pointer, so its value is not that of z/OS. ${pointerSize}`,
      );
    } else if (is(token, "UP", "DOWN") && set && (pointers.has(set.value) || is(set, "ADDRESS"))) {
      report(
        token,
        `SET ${token.value} BY moves a pointer, and offsets in a record with pointers differ. ${pointerSize}`,
      );
    }
  }
}

function checkCalls(tokens: readonly Token[], modules: ReadonlySet<string>, report: Report): void {
  for (const { target, names } of callsIn(tokens)) {
    if (names.length === 0) {
      report(
        target,
        `hllx cannot tell which module ${target.value} names. The call fails unless a literal names it too.`,
      );
    }
    for (const name of names.filter((each) => !modules.has(each))) {
      const text =
        name === "SERXMLCC"
          ? "SERXMLCC is not available, because the layout of its copybooks is not public. Call SERXMLAC."
          : `there is no module ${excerpt(name)}. Put its COBOL source beside the exit or in a folder of cobol.library. ` +
            `hllx has ${suppliedModules.join(", ")}.`;
      report(target, text, "error");
    }
  }
}
