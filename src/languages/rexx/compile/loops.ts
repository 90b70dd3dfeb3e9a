// The repetitive forms of DO. LEAVE breaks out of `loopN`, and ITERATE out of `passN`.
import type { Do, Located, Repetition } from "../syntax/tree.ts";
import { condition, value } from "./expressions.ts";
import { assign, read } from "./variables.ts";
import type { Writer } from "./writer.ts";

interface Control {
  /** Statements to run once. */
  readonly setUp: string[];
  /** Before each pass: the loop ends if one of these is true. */
  readonly ends: string[];
  /** After each pass. */
  readonly step: string;
}

function controlled(
  out: Writer,
  { variable, start, limits }: Repetition & { kind: "controlled" },
  id: number,
): Control {
  const [current, to, by, left] = [`current${id}`, `to${id}`, `by${id}`, `left${id}`];
  const setUp = [`let ${current} = ${out.call("plus", value(out, start), "r.numeric")};`];
  for (const limit of limits) {
    const code = value(out, limit.value);
    if (limit.keyword === "FOR") setUp.push(`let ${left} = ${out.call("count", "r", code)};`);
    else setUp.push(`const ${limit.keyword === "TO" ? to : by} = ${out.call("plus", code, "r.numeric")};`);
  }
  const given = new Set(limits.map(({ keyword }) => keyword));
  setUp.push(assign(out, variable, current));

  const ends: string[] = [];
  if (given.has("TO")) {
    const order = out.call("compareNumbers", current, to, "r.numeric");
    if (given.has("BY")) setUp.push(`const down${id} = ${out.call("compareNumbers", by, 0, "r.numeric")} < 0;`);
    ends.push(given.has("BY") ? `(down${id} ? ${order} < 0 : ${order} > 0)` : `${order} > 0`);
  }
  if (given.has("FOR")) ends.push(`${left}-- === 0`);
  const next = out.call("add", read(out, variable), given.has("BY") ? by : 1, "r.numeric");
  return { setUp, ends, step: `${current} = ${next}; ${assign(out, variable, current)}` };
}

function control(out: Writer, repetition: Repetition | undefined, id: number): Control {
  if (repetition?.kind === "controlled") return controlled(out, repetition, id);
  if (repetition?.kind !== "count") return { setUp: [], ends: [], step: "" };
  const setUp = [`let left${id} = ${out.call("count", "r", value(out, repetition.count))};`];
  return { setUp, ends: [`left${id}-- === 0`], step: "" };
}

export function writeLoop(out: Writer, loop: Do & Located, writeBody: () => void): void {
  const id = out.loops.length + 1;
  const { setUp, ends, step } = control(out, loop.repetition, id);
  out.write("{");
  out.writeClause(loop, setUp.join(" "));
  out.write(`loop${id}: for (;;) {`);
  if (loop.while) ends.push(`!${condition(out, loop.while)}`);
  if (ends.length > 0) out.writeAt(loop.line, `if (${ends.join(" || ")}) break;`);

  out.write(`pass${id}: {`);
  out.loops.push({ id, variable: loop.repetition?.kind === "controlled" ? loop.repetition.variable.name : undefined });
  writeBody();
  out.loops.pop();
  out.write("}");

  out.line = loop.line;
  if (loop.end.fault) out.writeFault(loop.end.fault);
  out.writeClause(loop.end, "");
  out.writeClause(loop, (loop.until ? `if (${condition(out, loop.until)}) break; ` : "") + step);
  out.write("} }");
  // A wrong END is an error even after LEAVE, or if the body never ran.
  if (loop.end.fault) out.writeFault(loop.end.fault);
}
