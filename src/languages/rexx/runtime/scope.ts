import { upperCase, type Charset } from "../charset.ts";
import { text, type Value } from "../value.ts";
import type { Variables } from "./context.ts";
import { Stem } from "./stem.ts";

/** A simple variable. Compiled code holds the cell itself, and EXPOSE shares it. */
interface Cell {
  readonly name: string;
  value: Value | undefined;
  /** The line that last set it, or 0. */
  line: number;
}

/** The variables of the main program or of one PROCEDURE. Names are derived names, as in `Variables`. */
export class Scope implements Variables {
  /** The line of the command or function that is calling `set`. */
  line = 0;
  readonly #cells = new Map<string, Cell>();
  #stems: Map<string, Stem> | undefined = undefined;

  cell(name: string): Cell {
    let cell = this.#cells.get(name);
    if (cell === undefined) this.#cells.set(name, (cell = { name, value: undefined, line: 0 }));
    return cell;
  }

  stem(name: string): Stem {
    let stem = this.#stems?.get(name);
    if (stem === undefined) (this.#stems ??= new Map()).set(name, (stem = new Stem(name)));
    return stem;
  }

  get(name: string): string | undefined {
    const tailAt = name.indexOf(".") + 1;
    let value: Value | undefined;
    if (tailAt === 0) value = this.#cells.get(name)?.value;
    else if (tailAt === name.length) value = this.#stems?.get(name)?.value;
    else value = this.#stems?.get(name.slice(0, tailAt))?.get(name.slice(tailAt));
    return value === undefined ? undefined : text(value);
  }

  set(name: string, value: Value | undefined): void {
    const tailAt = name.indexOf(".") + 1;
    if (tailAt === 0) {
      const cell = this.cell(name);
      cell.value = value;
      cell.line = this.line;
    } else if (tailAt === name.length) this.stem(name).reset(value, this.line);
    else this.stem(name.slice(0, tailAt)).set(name.slice(tailAt), value ?? null, this.line);
  }

  /** Makes the existing stems record the line that sets each variable. Later stems do not, for speed. */
  watchStems(): void {
    for (const stem of this.#stems?.values() ?? []) stem.watched = true;
  }

  /** The line that last set a simple variable or one of a watched stem, or 0. */
  lineOf(name: string): number {
    const tailAt = name.indexOf(".") + 1;
    if (tailAt === 0) return this.#cells.get(name)?.line ?? 0;
    return this.#stems?.get(name.slice(0, tailAt))?.lineOf(name.slice(tailAt)) ?? 0;
  }

  drop(name: string): void {
    this.set(name, undefined);
  }

  expose(name: string, caller: Scope): void {
    const tailAt = name.indexOf(".") + 1;
    if (tailAt === 0) this.#cells.set(name, caller.cell(name));
    else if (tailAt === name.length) (this.#stems ??= new Map()).set(name, caller.stem(name));
    else this.stem(name.slice(0, tailAt)).expose(name.slice(tailAt), caller.stem(name.slice(0, tailAt)));
  }

  names(): string[] {
    const simple = [...this.#cells.values()].filter((cell) => cell.value !== undefined).map((cell) => cell.name);
    const stems = [...(this.#stems?.values() ?? [])];
    return [...simple, ...stems.flatMap((stem) => stem.tails().map((tail) => stem.name + tail))];
  }

  /** The name that a symbol stands for now: `a.i` is `A.3` while I is 3. */
  derive(symbol: string): string {
    const [first = "", ...parts] = upperCase(symbol).split(".");
    return [first, ...parts.map((part) => this.#cells.get(part)?.value ?? part)].join(".");
  }
}

/** Classifies a string as a REXX symbol, at run time. */
export function symbolKind(symbol: string, charset: Charset): "variable" | "constant" | "bad" {
  if (symbol.length > 250 || !charset.symbol.test(symbol)) return "bad";
  return /^[\d.]/.test(symbol) ? "constant" : "variable";
}
