// Cuts a program at its labels. JavaScript has no goto, so each piece becomes a function that gives the next.
import type { Clause, End, Fault } from "../syntax/tree.ts";
import { identifier } from "./quote.ts";

export interface Piece {
  /** The name of its function. */
  readonly name: string;
  readonly clauses: Clause[];
  /** What follows its last clause: another piece, an error, or else the end of the program. */
  next?: Piece | Fault | undefined;
}

export interface Pieces {
  /** The program starts with the first. */
  readonly all: Piece[];
  readonly labels: Map<string, Piece>;
}

/** Bounds the size of the code, since each block that holds a label adds a copy of the blocks within it. */
const maxCopies = 10;

/** The lists of clauses within a clause. Those of a DO or SELECT have an END. */
function listsIn(clause: Clause): { lists: Clause[][]; end?: End } {
  switch (clause.kind) {
    case "if":
      return { lists: [clause.then, clause.else ?? []] };
    case "do":
      return { lists: [clause.body], end: clause.end };
    case "select":
      return { lists: [...clause.whens.map((when) => when.then), clause.otherwise ?? []], end: clause.end };
    case "bad":
      return { lists: [clause.skipped ?? []], end: clause };
    default:
      return { lists: [] };
  }
}

function tooDeep({ line, text }: Clause): Clause {
  const detail = `a label that is jumped to may be within at most ${maxCopies} blocks that have labels`;
  return { kind: "bad", fault: { number: 11, detail, line }, line, text };
}

function holdsLabel(clause: Clause): boolean {
  return clause.kind === "label" || listsIn(clause).lists.some((list) => list.some(holdsLabel));
}

/** A label within a DO, IF or SELECT gets a piece of its own, with a second copy of the clauses after it. */
export function cutAtLabels(body: readonly Clause[]): Pieces {
  const pieces: Pieces = { all: [], labels: new Map() };

  function newPiece(label?: string): Piece {
    const name = label === undefined || pieces.labels.has(label) ? `part${pieces.all.length}` : identifier("at", label);
    const piece = { name, clauses: [] };
    pieces.all.push(piece);
    return piece;
  }

  /** Without `first`, the clauses before the first label are run only by the instruction that holds them. */
  function cut(clauses: readonly Clause[], after: Piece["next"], copies: number, first?: Piece): void {
    let piece = first;
    function goOnWith(next: Piece): Piece {
      if (piece) piece.next = next;
      return next;
    }
    for (const clause of clauses) {
      if (clause.kind === "label") {
        if (piece?.clauses.at(-1)?.kind !== "label") piece = goOnWith(newPiece(clause.name));
        if (!pieces.labels.has(clause.name)) pieces.labels.set(clause.name, piece);
      }
      piece?.clauses.push(copies <= maxCopies || clause.kind === "label" ? clause : tooDeep(clause));
      if (clause.kind === "label" || !holdsLabel(clause)) continue;
      const { lists, end } = listsIn(clause);
      if (!end) piece = goOnWith(newPiece());
      const stray = end && {
        number: 10,
        detail: "its DO or SELECT is not active, as a label within it was jumped to",
        line: end.line,
      };
      for (const list of lists) cut(list, stray ?? piece, piece ? copies + 1 : copies);
    }
    if (piece) piece.next = after;
  }

  cut(body, undefined, 0, newPiece());
  return pieces;
}
