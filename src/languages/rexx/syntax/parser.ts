import { grouped } from "../../../common/text.ts";
import { charsetOf, type CharsetName } from "../charset.ts";
import { RexxError } from "../errors.ts";
import { Blocks } from "./blocks.ts";
import { splitClauses } from "./clauses.ts";
import { syntaxLimits } from "./limits.ts";
import { scan, type Token } from "./scanner.ts";
import { sourceLines } from "./source.ts";
import type { Clause, Fault, Program } from "./tree.ts";

interface ParseOptions {
  /** The text is the value given to INTERPRET, so it has no records and no sequence numbers. */
  interpreted?: boolean;
  /** The site's code page. It decides which characters are letters, and whether "|" may show as "!". */
  codePage?: CharsetName | undefined;
}

/** Never throws: errors are stored in the tree, to be raised when they are reached. */
export function parse(source: string, { interpreted = false, codePage }: ParseOptions = {}): Program {
  if (source.length > syntaxLimits.sourceCharacters) {
    const detail = `the program has ${grouped(source.length)} characters; the limit is ${grouped(syntaxLimits.sourceCharacters)}`;
    return { lines: [], body: failingBody({ number: 5, detail, line: 1 }) };
  }
  const lines = interpreted ? [source] : sourceLines(source);
  const text = lines.join("\n");
  const charset = charsetOf(codePage ?? "1047");
  let tokens = scan(text, charset, false);
  if (writesBarAsBang(tokens, charset.local("|") === "!")) tokens = scan(text, charset, true);
  // Each wrong clause throws, and there may be half a million. Their stacks would cost more than all the rest.
  const stackTraceLimit: unknown = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return { lines, body: new Blocks(splitClauses(tokens, text)).program() };
  } catch (error) {
    if (!(error instanceof RexxError)) throw error;
    return { lines, body: failingBody({ number: error.number, detail: error.detail ?? "", line: error.line ?? 1 }) };
  } finally {
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}

function failingBody(fault: Fault): Clause[] {
  return [{ kind: "bad", fault, line: fault.line, text: "" }];
}

/** "!" is valid in symbols. It means "|" only if the program has no "|", and its code page or a "!!" suggests so. */
function writesBarAsBang(tokens: Token[], byCodePage: boolean): boolean {
  let isLikely = false;
  for (const [index, { kind, value, afterBlank }] of tokens.entries()) {
    if (kind === "mark" && value === "|") return false;
    if (kind !== "symbol" || !value.includes("!")) continue;
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const startsClause = !before || before.kind === "end";
    if (value.startsWith("!") && startsClause) return false;
    const joins = value === "!!" ? after !== undefined && after.kind !== "end" : /^!!\w/.test(value) && !afterBlank;
    isLikely ||= byCodePage || joins;
  }
  return isLikely;
}
