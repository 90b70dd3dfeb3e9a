// The cases against the engine's own tables, so that nothing can be added to the language without one.
import { expect, test } from "vitest";
import { builtins } from "../../../../src/languages/rexx/functions/index.ts";
import { stateFunctions } from "../../../../src/languages/rexx/runtime/state-functions.ts";
import { instructions } from "../../../../src/languages/rexx/syntax/instructions.ts";
import { parse } from "../../../../src/languages/rexx/syntax/parser.ts";
import { allClauses, allTerms, expressionsOf } from "../../../../src/languages/rexx/syntax/walk.ts";
import { caseFiles, readCases } from "./case-file.ts";

const written = caseFiles()
  .filter((name) => !name.startsWith("random-"))
  .flatMap(readCases);
// A case that ends in an error may stop before it gets to what it names.
const clauses = written
  .filter(({ regina, tso }) => !(tso?.gives ?? regina).some((line) => line.startsWith("error")))
  .flatMap(({ source }) => allClauses(parse(source).body));
const terms = clauses.flatMap(expressionsOf).flatMap(({ expression }) => allTerms(expression));
const missing = (wanted: string[], found: string[]) => wanted.filter((name) => !found.includes(name));

test("more than 500 different written cases are held to Regina's own output", () => {
  expect(new Set(written.filter(({ tso }) => !tso).map(({ source }) => source)).size).toBeGreaterThan(500);
});

test("every instruction stands in a case that ends well", () => {
  const keywords = clauses
    .filter(({ kind }) => !["assign", "label", "command", "bad"].includes(kind))
    .map(({ text }) => /^\w+/.exec(text)[0].toUpperCase());
  expect(missing([...Object.keys(instructions), "DO", "IF", "SELECT"], keywords)).toEqual([]);
});

test("every built-in function is called in a case that ends well", () => {
  const called = terms.filter(({ kind }) => kind === "function").map(({ name }) => name);
  expect(missing(Object.keys({ ...builtins, ...stateFunctions }), called)).toEqual([]);
});

test("every operator, source of PARSE and condition stands in a case that ends well", () => {
  const operators = [" ", ..."+ - * / % // ** || & | && \\ = \\= > < >= <= == \\== >> << >>= <<=".split(" ")];
  const sources = ["ARG", "EXTERNAL", "NUMERIC", "PULL", "SOURCE", "VALUE", "VAR", "VERSION"];
  const conditions = ["ERROR", "FAILURE", "HALT", "NOVALUE", "SYNTAX"];
  const found = [...terms.map(({ operator }) => operator), ...clauses.map((each) => each.source ?? each.condition)];
  expect(missing([...operators, ...sources, ...conditions], found)).toEqual([]);
});
