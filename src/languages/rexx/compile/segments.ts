// Cuts a program at its labels. JavaScript has no goto, so each segment becomes a function that returns the next.
import type { Clause, End, Fault } from "../syntax/tree.ts";
import { branchesOf } from "../syntax/walk.ts";
import { identifier } from "./quote.ts";

export interface Segment {
  /** The name of its function. */
  readonly name: string;
  readonly clauses: Clause[];
  /** What follows its last clause: another segment, an error, or else the end of the program. */
  next?: Segment | Fault | undefined;
}

export interface Segments {
  /** The program starts with the first. */
  readonly all: Segment[];
  readonly labels: Map<string, Segment>;
}

/** Bounds the size of the code, since each block that holds a label adds a copy of the blocks within it. */
const maxCopies = 10;

function endOf(clause: Clause): End | undefined {
  if (clause.kind === "bad") return clause;
  return clause.kind === "do" || clause.kind === "select" ? clause.end : undefined;
}

function tooDeep({ line, text }: Clause): Clause {
  const detail = `a label that is jumped to may be within at most ${maxCopies} blocks that have labels`;
  return { kind: "bad", fault: { number: 11, detail, line }, line, text };
}

function holdsLabel(clause: Clause): boolean {
  return clause.kind === "label" || branchesOf(clause).some((list) => list.some(holdsLabel));
}

/** A label within a DO, IF or SELECT gets a segment of its own, with a second copy of the clauses after it. */
export function splitAtLabels(body: readonly Clause[]): Segments {
  const segments: Segments = { all: [], labels: new Map() };

  function newSegment(label?: string): Segment {
    const name =
      label === undefined || segments.labels.has(label) ? `part${segments.all.length}` : identifier("at", label);
    const segment = { name, clauses: [] };
    segments.all.push(segment);
    return segment;
  }

  /** Without `first`, the clauses before the first label are run only by the instruction that holds them. */
  function cut(clauses: readonly Clause[], after: Segment["next"], copies: number, first?: Segment): void {
    let segment = first;
    function continueWith(next: Segment): Segment {
      if (segment) segment.next = next;
      return next;
    }
    for (const clause of clauses) {
      if (clause.kind === "label") {
        if (segment?.clauses.at(-1)?.kind !== "label") segment = continueWith(newSegment(clause.name));
        if (!segments.labels.has(clause.name)) segments.labels.set(clause.name, segment);
      }
      segment?.clauses.push(copies <= maxCopies || clause.kind === "label" ? clause : tooDeep(clause));
      if (clause.kind === "label" || !holdsLabel(clause)) continue;
      const end = endOf(clause);
      if (!end) segment = continueWith(newSegment());
      const stray = end && {
        number: 10,
        detail: "its DO or SELECT is not active, as a label within it was jumped to",
        line: end.line,
      };
      for (const list of branchesOf(clause)) cut(list, stray ?? segment, segment ? copies + 1 : copies);
    }
    if (segment) segment.next = after;
  }

  cut(body, undefined, 0, newSegment());
  return segments;
}
