// Compiles REXX to JavaScript. An error in the source becomes code that raises it, as TSO/E finds it only when it gets there.
import type { CharsetName } from "../charset.ts";
import * as library from "../runtime/library.ts";
import type { Interpreter, Program, Segment } from "../runtime/types.ts";
import { parse } from "../syntax/parser.ts";
import { writeClauses } from "./clauses.ts";
import { functionLines, imports, plain, waitingPieces, writePiece, type Written } from "./program.ts";
import { quote } from "./quote.ts";
import { cutAtLabels } from "./segments.ts";
import { Findings, Writer, type Line, type Plan } from "./writer.ts";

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
  const pieces = cutAtLabels(tree.body);
  const labels = new Map([...pieces.labels].map(([label, { name }]) => [label, name]));
  const writeAll = (plan: Plan, findings: Findings): Written[] =>
    pieces.all.map((piece) => writePiece(piece, plan, findings));

  // A first draft shows what waits and whether anything is traced. Code pays for neither unless it must.
  const draft = new Findings();
  const waiting = waitingPieces(writeAll({ labels, waits: () => false, traced: false }, draft), pieces, draft);
  const waitingLabels = new Set([...pieces.labels].filter(([, piece]) => waiting.has(piece)).map(([label]) => label));
  const traced = draft.traces || (draft.interprets && /trace/i.test(source));

  const findings = new Findings();
  const written = writeAll({ labels, waits: (label) => waitingLabels.has(label), traced }, findings);
  const table = [...labels].map(([label, name]) => `[${quote(label)}, ${name}]`);
  const lines = [
    plain(`({ file: ${quote(file)}, sourceLines: [${tree.lines.map(quote).join(", ")}], link(library) {`),
    ...imports(findings),
    ...written.flatMap((segment) => segment.lines),
    plain(`return { start: part0, labels: new Map([${table.join(", ")}]) };`),
    plain("} })"),
  ];
  const { interprets, externalCalls } = findings;
  return { code: codeOf(lines), lines: lines.map(({ line }) => line), interprets, externalCalls };
}

/** Compiles and evaluates. */
export function loadRexx(source: string, file: string, codePage?: CharsetName): Program {
  return evaluate(`return ${compileRexx(source, file, codePage).code};`) as Program;
}

export const interpreter: Interpreter = (source, { line, labels: programLabels, traced, codePage }) => {
  const labels = new Map([...programLabels.keys()].map((label) => [label, `findLabel(r, ${quote(label)})`]));
  const plan = { labels, waits: () => true, traced: traced || /trace/i.test(source), interpretedAt: line };
  const out = new Writer(plan, new Findings());
  out.helper("findLabel");
  writeClauses(out, parse(source, { interpreted: true, codePage }).body);
  out.write(`return ${out.helper("carryOn")};`);
  const lines = [...imports(out.findings), ...functionLines("interpreted", out), plain("return interpreted;")];
  return evaluate(codeOf(lines)) as Segment;
};
