import { RexxError } from "../errors.ts";
import type { Token } from "./scanner.ts";
import type { Variable } from "./tree.ts";

/** Reads the tokens of one clause. What is wrong is thrown as a RexxError. */
export class Cursor {
  readonly #tokens: Token[];
  #index = 0;
  /** How many operators and open parentheses have been read, for the limits. */
  operators = 0;
  parentheses = 0;

  constructor(tokens: Token[]) {
    this.#tokens = tokens;
  }

  atEnd(): boolean {
    return this.#index >= this.#tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.#tokens[this.#index + ahead];
  }

  skip(count = 1): void {
    this.#index += count;
  }

  /** The operator or punctuation character there, or "". */
  mark(ahead = 0): string {
    const token = this.peek(ahead);
    return token?.kind === "mark" ? token.value : "";
  }

  takeMark(mark: string): boolean {
    const found = this.mark() === mark;
    if (found) this.skip();
    return found;
  }

  atWord(words: readonly string[]): boolean {
    const token = this.peek();
    return token?.kind === "symbol" && words.includes(token.value);
  }

  takeWord<const Word extends string>(...words: Word[]): Word | undefined {
    const word = words.find((candidate) => this.atWord([candidate]));
    if (word) this.skip();
    return word;
  }

  /** One of the sub-keywords, or error 25. */
  keyword<const Word extends string>(...words: Word[]): Word {
    return this.takeWord(...words) ?? this.expected(25, words.join(", ").replace(/, (?=\w+$)/, " or "));
  }

  /** A symbol or a string that is taken literally. */
  takeName(): string | undefined {
    const token = this.peek();
    if (token?.kind !== "symbol" && token?.kind !== "string") return undefined;
    this.skip();
    return token.value;
  }

  variable(): Variable {
    const token = this.peek();
    if (token?.kind !== "symbol") return this.expected(20, "the name of a variable");
    if (isConstant(token.value)) throw new RexxError(31, `${token.value} cannot be a variable`);
    this.skip();
    return variableNamed(token.value);
  }

  finish(): void {
    if (!this.atEnd()) this.expected(21, "the end of the clause");
  }

  expected(number: number, what: string): never {
    throw new RexxError(number, `expected ${what}, but found ${describeToken(this.peek())}`);
  }
}

function describeToken(token: Token | undefined): string {
  if (!token) return "the end of the clause";
  return token.kind === "string" || token.kind === "bytes" ? "a string" : `"${token.value}"`;
}

export function isConstant(symbol: string): boolean {
  return /^[\d.]/.test(symbol);
}

/** The variable that a symbol in upper case names, if it is not constant. */
export function variableNamed(name: string): Variable {
  const dot = name.indexOf(".");
  if (dot < 0) return { kind: "simple", name };
  if (dot === name.length - 1) return { kind: "stem", name };
  const parts = name.slice(dot + 1).split(".");
  return {
    kind: "compound",
    name,
    stem: name.slice(0, dot + 1),
    tail: parts.map((part) =>
      part === "" || isConstant(part) ? { kind: "constant", value: part } : { kind: "simple", name: part },
    ),
  };
}
