// Lists of clauses, and the instructions that contain them.
import type { Clause, End, If, Located, Select } from "../syntax/tree.ts";
import { condition } from "./expressions.ts";
import { instruction } from "./instructions.ts";
import { writeLoop } from "./loops.ts";
import type { Writer } from "./writer.ts";

function writeNested(out: Writer, clauses: readonly Clause[]): void {
  out.nesting++;
  writeClauses(out, clauses);
  out.nesting--;
}

function writeEnd(out: Writer, end: End): void {
  if (end.fault) out.writeFault(end.fault);
  else out.writeClause(end, "");
}

function writeIf(out: Writer, clause: If & Located): void {
  out.writeClause(clause, `if (${condition(out, clause.condition)}) {`);
  writeNested(out, clause.then);
  if (clause.else) {
    out.write("} else {");
    writeNested(out, clause.else);
  }
  out.write("}");
}

/** A block to break out of, since a long chain of `else if` would nest as deep as it is long. */
function writeSelect(out: Writer, select: Select & Located): void {
  const block = `select${out.nesting}`;
  out.writeClause(select, "");
  out.write(`${block}: {`);
  out.nesting++;
  for (const when of select.whens) {
    out.line = when.line;
    out.writeClause(when, `if (${condition(out, when.condition)}) {`);
    writeNested(out, when.then);
    out.write(`break ${block}; }`);
  }
  if (select.otherwise) writeNested(out, select.otherwise);
  else
    out.writeFault(
      select.end.fault ?? { number: 7, detail: "no WHEN was true, and there is no OTHERWISE", line: select.end.line },
    );
  out.nesting--;
  out.write("}");
  writeEnd(out, select.end);
}

function writeClause(out: Writer, clause: Clause): void {
  out.line = clause.line;
  switch (clause.kind) {
    case "bad":
      return out.writeFault(clause.fault);
    case "label":
      if (out.plan.interpretedAt === undefined) return out.writeClause(clause, "", true);
      return out.writeFault({
        number: 47,
        detail: `INTERPRET cannot hold the label ${clause.name}`,
        line: clause.line,
      });
    case "if":
      return writeIf(out, clause);
    case "select":
      return writeSelect(out, clause);
    case "do":
      if (clause.repetition ?? clause.while ?? clause.until)
        return writeLoop(out, clause, () => writeNested(out, clause.body));
      out.writeClause(clause, "");
      writeNested(out, clause.body);
      return writeEnd(out, clause.end);
    default:
      return out.writeClause(clause, instruction(out, clause));
  }
}

export function writeClauses(out: Writer, clauses: readonly Clause[]): void {
  for (const clause of clauses) writeClause(out, clause);
}
