// Writes the functions of a program, and finds out which of them must be able to wait.
import type { Clause } from "../syntax/tree.ts";
import { writeClauses } from "./clauses.ts";
import { procedure } from "./instructions.ts";
import { identifier, quote } from "./quote.ts";
import type { Piece, Pieces } from "./segments.ts";
import { Writer, type Findings, type Line, type Plan } from "./writer.ts";

export interface Written {
  readonly piece: Piece;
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

function runsOn({ clauses }: Piece): boolean {
  const last = clauses.at(-1)?.kind;
  return last !== "return" && last !== "exit" && last !== "signal";
}

export function writePiece(piece: Piece, plan: Plan, findings: Findings): Written {
  const out = new Writer(plan, findings);
  const { clauses, next } = piece;
  const firstAt = clauses.findIndex((clause) => clause.kind !== "label");
  const first: Clause | undefined = clauses[firstAt];
  const isProcedure = firstAt > 0 && first?.kind === "procedure";
  if (isProcedure) {
    writeClauses(out, clauses.slice(0, firstAt));
    out.writeClause(first, procedure(out, first.expose));
  }
  const headLength = out.lines.length;
  writeClauses(out, isProcedure ? clauses.slice(firstAt + 1) : clauses);
  if (runsOn(piece)) {
    if (next === undefined) out.write(`${out.call("exit", "r")};`);
    else if ("name" in next) out.write(`return ${next.name};`);
    else out.writeFault(next);
  }
  return { piece, out, lines: functionLines(piece.name, out, headLength) };
}

/** The pieces from which a command, an external routine or an INTERPRET can be reached. */
export function waitingPieces(written: readonly Written[], { all, labels }: Pieces, findings: Findings): Set<Piece> {
  const sources = new Map<Piece | undefined, Piece[]>(all.map((piece) => [piece, []]));
  for (const { piece, out } of written) {
    for (const label of out.reaches) sources.get(labels.get(label))?.push(piece);
    if (piece.next && "name" in piece.next && runsOn(piece)) sources.get(piece.next)?.push(piece);
  }
  if (!written.some(({ out }) => out.waits)) return new Set();
  const waiting = new Set(written.filter(({ out }) => out.waits || out.signalsAnywhere).map(({ piece }) => piece));
  // A set's iteration takes in what is added on the way.
  for (const piece of waiting) for (const source of sources.get(piece) ?? []) waiting.add(source);
  const trapWaits = [...labels].some(([label, piece]) => findings.trapLabels.has(label) && waiting.has(piece));
  return trapWaits || findings.interprets ? new Set(all) : waiting;
}

/** The statements that take from `library` what the code uses. */
export function imports({ helpers, builtins }: Findings): Line[] {
  return [
    plain(`const { ${[...helpers].join(", ")} } = library;`),
    ...[...builtins].map((name) => plain(`const ${identifier("f", name)} = library.builtin(${quote(name)});`)),
  ];
}
