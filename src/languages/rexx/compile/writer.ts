import type * as library from "../runtime/library.ts";
import type { Fault, Located } from "../syntax/tree.ts";
import { identifier, quote } from "./quote.ts";

/** A line of JavaScript, and the REXX line that it stands for, or 0. */
export interface Line {
  readonly code: string;
  readonly line: number;
}

/** What must be known of the whole program before any of it is written. */
export interface Plan {
  /** The function of each label, as code. */
  readonly labels: ReadonlyMap<string, string>;
  /** Whether a call of this label may have to wait for the host. */
  readonly waits: (label: string) => boolean;
  readonly traced: boolean;
  /** For the string of an INTERPRET: the line of that instruction. */
  readonly interpretedAt?: number;
}

/** What the whole program uses, collected while its segments are written. */
export class Usage {
  readonly helpers = new Set<keyof typeof library>();
  readonly builtins = new Set<string>();
  readonly externalCalls: { name: string; line: number }[] = [];
  /** The labels of SIGNAL ON, which any routine may jump to. */
  readonly trapLabels = new Set<string>();
  interprets = false;
  traces = false;
}

interface Loop {
  /** Makes this loop's JavaScript names unique among nested loops. */
  readonly id: number;
  readonly variable: string | undefined;
}

/** Collects the code of one segment, in which `r` is the running routine. */
export class Writer {
  readonly plan: Plan;
  readonly usage: Usage;
  readonly lines: Line[] = [];
  /** The labels that it calls or signals. */
  readonly reaches = new Set<string>();
  /** The loops around the current clause, outermost first. */
  readonly loops: Loop[] = [];
  signalsAnywhere = false;
  waits = false;
  readsClock = false;
  /** The current clause's depth in DO, IF and SELECT. */
  nesting = 0;
  /** The current term's depth in its expression. */
  operands = 0;
  /** The line of the current clause. */
  line = 0;
  #declarations = new Map<string, string>();

  constructor(plan: Plan, usage: Usage) {
    this.plan = plan;
    this.usage = usage;
  }

  helper(name: keyof typeof library): string {
    this.usage.helpers.add(name);
    return name;
  }

  call(name: keyof typeof library, ...args: (string | number)[]): string {
    return `${this.helper(name)}(${args.join(", ")})`;
  }

  wait(code: string): string {
    this.waits = true;
    return `(await ${code})`;
  }

  fail(number: number, detail: string): string {
    return this.call("fail", number, quote(detail));
  }

  cell(name: string): string {
    return this.#declare(identifier("v", name), `r.variables.cell(${quote(name)})`);
  }

  stem(name: string): string {
    return this.#declare(identifier("s", name.slice(0, -1)), `r.variables.stem(${quote(name)})`);
  }

  #declare(name: string, code: string): string {
    this.#declarations.set(name, code);
    return name;
  }

  /** The statement that looks up the variables used so far. */
  declarations(): string {
    const all = [...this.#declarations].map(([name, code]) => `${name} = ${code}`);
    return all.length === 0 ? "" : `const ${all.join(", ")};`;
  }

  /** Code that belongs to no clause. */
  write(code: string): void {
    this.lines.push({ code, line: 0 });
  }

  /** Code that records its REXX line, because it can fail or be interrupted. */
  writeAt(line: number, code: string): void {
    const clock = this.readsClock ? "r.clock.nowMs = undefined; " : "";
    this.readsClock = false;
    this.lines.push({ code: `r.line = ${this.plan.interpretedAt ?? line}; ${clock}${code}`, line });
  }

  /** The start of a clause, which TRACE shows. */
  writeClause({ line, text }: Located, code: string, isLabel = false): void {
    const trace = this.plan.traced
      ? `${this.call("traceClause", "r", quote(text), this.nesting, String(isLabel))}; `
      : "";
    if (trace + code !== "") this.writeAt(line, trace + code);
  }

  writeFault({ number, detail, line }: Fault): void {
    this.writeAt(line, `${this.fail(number, detail)};`);
  }

  /** Makes TRACE show a value under the settings in `letters`. */
  traced(letters: string, tag: string, code: string): string {
    return this.plan.traced ? this.call("traceValue", "r", quote(letters), quote(tag), this.nesting, code) : code;
  }
}
