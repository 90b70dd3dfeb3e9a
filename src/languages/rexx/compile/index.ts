// Compiles REXX to JavaScript. A syntax error is raised only when its clause runs, as in TSO/E.
import type { CharsetName } from "../charset.ts";
import * as library from "../runtime/library.ts";
import type { Interpreter, Program, Segment } from "../runtime/types.ts";
import { parse } from "../syntax/parser.ts";
import { writeClauses } from "./clauses.ts";
import { functionLines, imports, plain, asyncSegments, writeSegment, type Written } from "./program.ts";
import { quote } from "./quote.ts";
import { splitAtLabels } from "./segments.ts";
import { Usage, Writer, type Line, type Plan } from "./writer.ts";

export interface CompiledRexx {
  /** A JavaScript expression without free names, whose value is a `Program`. */
  readonly code: string;
  /** For each line of `code`, the REXX line (from 1) that it stands for, or 0. */
  readonly lines: readonly number[];
  /** Whether it has INTERPRET, and so must be run with `interpreter`. */
  readonly interprets: boolean;
  /** The routines that it calls which are neither labels nor built in. */
  readonly externalCalls: readonly { readonly name: string; readonly line: number }[];
}

function codeOf(lines: readonly Line[]): string {
  return lines.map(({ code }) => code).join("\n");
}

function evaluate(body: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the code is the compiler's own; see quote.ts
  return (new Function("library", `"use strict";\n${body}`) as (given: unknown) => unknown)(library);
}

/** `source` is decoded text. */
export function compileRexx(source: string, file: string, codePage?: CharsetName): CompiledRexx {
  const tree = parse(source, { codePage });
  const segments = splitAtLabels(tree.body);
  const labels = new Map([...segments.labels].map(([label, { name }]) => [label, name]));
  const writeAll = (plan: Plan, usage: Usage): Written[] =>
    segments.all.map((segment) => writeSegment(segment, plan, usage));

  // A first pass finds which segments must be async and whether TRACE is used, since both slow the code.
  const draft = new Usage();
  const waiting = asyncSegments(writeAll({ labels, waits: () => false, traced: false }, draft), segments, draft);
  const waitingLabels = new Set(
    [...segments.labels].filter(([, segment]) => waiting.has(segment)).map(([label]) => label),
  );
  const traced = draft.traces || (draft.interprets && /trace/i.test(source));

  const usage = new Usage();
  const written = writeAll({ labels, waits: (label) => waitingLabels.has(label), traced }, usage);
  const table = [...labels].map(([label, name]) => `[${quote(label)}, ${name}]`);
  const lines = [
    plain(`({ file: ${quote(file)}, sourceLines: [${tree.lines.map(quote).join(", ")}], link(library) {`),
    ...imports(usage),
    ...written.flatMap((segment) => segment.lines),
    plain(`return { start: part0, labels: new Map([${table.join(", ")}]) };`),
    plain("} })"),
  ];
  const { interprets, externalCalls } = usage;
  return { code: codeOf(lines), lines: lines.map(({ line }) => line), interprets, externalCalls };
}

/** Compiles and evaluates. */
export function loadRexx(source: string, file: string, codePage?: CharsetName): Program {
  return evaluate(`return ${compileRexx(source, file, codePage).code};`) as Program;
}

export const interpreter: Interpreter = (source, { line, labels: programLabels, traced, codePage }) => {
  const labels = new Map([...programLabels.keys()].map((label) => [label, `findLabel(r, ${quote(label)})`]));
  const plan = { labels, waits: () => true, traced: traced || /trace/i.test(source), interpretedAt: line };
  const out = new Writer(plan, new Usage());
  out.helper("findLabel");
  writeClauses(out, parse(source, { interpreted: true, codePage }).body);
  out.write(`return ${out.helper("endOfInterpret")};`);
  const lines = [...imports(out.usage), ...functionLines("interpreted", out), plain("return interpreted;")];
  return evaluate(codeOf(lines)) as Segment;
};
