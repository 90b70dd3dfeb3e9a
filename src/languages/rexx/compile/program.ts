// Writes the functions of a program, and finds out which must be async.
import type { Clause } from "../syntax/tree.ts";
import { writeClauses } from "./clauses.ts";
import { procedure } from "./instructions.ts";
import { identifier, quote } from "./quote.ts";
import type { Segment, Segments } from "./segments.ts";
import { Writer, type Usage, type Line, type Plan } from "./writer.ts";

export interface Written {
  readonly segment: Segment;
  readonly out: Writer;
  readonly lines: Line[];
}

export function plain(code: string): Line {
  return { code, line: 0 };
}

/** The variables are looked up after the first `headLength` lines, since PROCEDURE changes which they are. */
export function functionLines(name: string, out: Writer, headLength = 0): Line[] {
  const body = out.lines.toSpliced(headLength, 0, plain(out.declarations()));
  return [plain(`${out.waits ? "async " : ""}function ${name}(r) {`), ...body, plain("}")];
}

function fallsThrough({ clauses }: Segment): boolean {
  const last = clauses.at(-1)?.kind;
  return last !== "return" && last !== "exit" && last !== "signal";
}

export function writeSegment(segment: Segment, plan: Plan, usage: Usage): Written {
  const out = new Writer(plan, usage);
  const { clauses, next } = segment;
  const firstAt = clauses.findIndex((clause) => clause.kind !== "label");
  const first: Clause | undefined = clauses[firstAt];
  const isProcedure = firstAt > 0 && first?.kind === "procedure";
  if (isProcedure) {
    writeClauses(out, clauses.slice(0, firstAt));
    out.writeClause(first, procedure(out, first.expose));
  }
  const headLength = out.lines.length;
  writeClauses(out, isProcedure ? clauses.slice(firstAt + 1) : clauses);
  if (fallsThrough(segment)) {
    if (next === undefined) out.write(`${out.call("exit", "r")};`);
    else if ("name" in next) out.write(`return ${next.name};`);
    else out.writeFault(next);
  }
  return { segment, out, lines: functionLines(segment.name, out, headLength) };
}

/** The segments from which a command, an external routine or an INTERPRET can be reached. */
export function asyncSegments(written: readonly Written[], { all, labels }: Segments, usage: Usage): Set<Segment> {
  const sources = new Map<Segment | undefined, Segment[]>(all.map((segment) => [segment, []]));
  for (const { segment, out } of written) {
    for (const label of out.reaches) sources.get(labels.get(label))?.push(segment);
    if (segment.next && "name" in segment.next && fallsThrough(segment)) sources.get(segment.next)?.push(segment);
  }
  if (!written.some(({ out }) => out.waits)) return new Set();
  const waiting = new Set(written.filter(({ out }) => out.waits || out.signalsAnywhere).map(({ segment }) => segment));
  // Iterating a Set also visits the items added meanwhile.
  for (const segment of waiting) for (const source of sources.get(segment) ?? []) waiting.add(source);
  const trapWaits = [...labels].some(([label, segment]) => usage.trapLabels.has(label) && waiting.has(segment));
  return trapWaits || usage.interprets ? new Set(all) : waiting;
}

/** The statements that take from `library` what the code uses. */
export function imports({ helpers, builtins }: Usage): Line[] {
  return [
    plain(`const { ${[...helpers].join(", ")} } = library;`),
    ...[...builtins].map((name) => plain(`const ${identifier("f", name)} = library.builtin(${quote(name)});`)),
  ];
}
