import { RexxError } from "../errors.ts";
import { attempt, simpleClause, type RawClause } from "./clauses.ts";
import { expression } from "./expressions.ts";
import { doHeader, loopName } from "./instructions.ts";
import { syntaxLimits } from "./limits.ts";
import type { Clause, End, Fault, Located, Select } from "./tree.ts";

function bad(place: Located, fault: Fault, skipped: Clause[] = []): Clause {
  return { kind: "bad", fault, ...(skipped.length > 0 && { skipped }), ...place };
}

function faultAt({ line }: Located, number: number, detail: string): Fault {
  return { number, detail, line };
}

/** Nests clauses under DO, IF and SELECT. Throws only error 11, for a program that is nested too deeply. */
export class Blocks {
  readonly #clauses: RawClause[];
  #index = 0;
  #depth = 0;
  #unclosed: Clause | undefined;

  constructor(clauses: RawClause[]) {
    this.#clauses = clauses;
  }

  program(): Clause[] {
    const body: Clause[] = [];
    for (let raw = this.#next; raw; raw = this.#next) body.push(this.#clause(raw));
    // A block without END contains the rest of the program. Skipping it must still raise the error.
    if (this.#unclosed) body.push(this.#unclosed);
    return body;
  }

  get #next(): RawClause | undefined {
    return this.#clauses[this.#index];
  }

  #take(keyword: string): RawClause | undefined {
    return this.#next?.keyword === keyword ? this.#clauses[this.#index++] : undefined;
  }

  #labels(): Clause[] {
    const labels: Clause[] = [];
    for (let raw = this.#take(":"); raw; raw = this.#take(":")) labels.push(simpleClause(raw));
    return labels;
  }

  #clause(raw: RawClause): Clause {
    this.#index++;
    const { keyword, place } = raw;
    switch (keyword) {
      case "DO":
        return this.#nested(place, () => this.#do(raw));
      case "IF":
        return this.#nested(place, () => this.#if(raw));
      case "SELECT":
        return this.#nested(place, () => this.#select(raw));
      case "THEN":
      case "ELSE":
        return bad(place, faultAt(place, 8, `this ${keyword} belongs to no IF`));
      case "WHEN":
      case "OTHERWISE": {
        const skipped = keyword === "WHEN" ? this.#nested(place, () => this.#then(raw).branch) : [];
        return bad(place, faultAt(place, 9, `this ${keyword} belongs to no SELECT`), skipped);
      }
      case "END":
        return bad(place, faultAt(place, 10, "this END belongs to no DO or SELECT"));
      default:
        return simpleClause(raw);
    }
  }

  #nested<Block>(place: Located, read: () => Block): Block {
    if (++this.#depth > syntaxLimits.nestedBlocks) {
      throw new RexxError(11, `DO, IF and SELECT may be nested ${syntaxLimits.nestedBlocks} deep`, place);
    }
    const block = read();
    this.#depth--;
    return block;
  }

  #untilEnd(): Clause[] {
    const body: Clause[] = [];
    for (let raw = this.#next; raw && raw.keyword !== "END"; raw = this.#next) body.push(this.#clause(raw));
    return body;
  }

  #end(opener: RawClause, controlName?: string): End {
    const raw = this.#take("END");
    if (!raw) {
      const fault = faultAt(opener.place, 14, `this ${opener.keyword} has no END`);
      this.#unclosed ??= bad(opener.place, fault);
      return { ...opener.place, fault };
    }
    const outcome = attempt(raw, 1, loopName);
    if (outcome.fault) return { ...raw.place, fault: outcome.fault };
    const { name } = outcome.value;
    if (name === undefined || name === controlName) return raw.place;
    const detail = `END ${name} does not match the ${opener.keyword} on line ${opener.place.line}`;
    return { ...raw.place, fault: faultAt(raw.place, 10, detail) };
  }

  #do(raw: RawClause): Clause {
    const header = attempt(raw, 1, doHeader);
    const body = this.#untilEnd();
    if (header.fault) {
      this.#end(raw);
      return bad(raw.place, header.fault, body);
    }
    const { repetition } = header.value;
    const end = this.#end(raw, repetition?.kind === "controlled" ? repetition.variable.name : undefined);
    return { kind: "do", ...header.value, body, end, ...raw.place };
  }

  /** The one instruction after THEN or ELSE. */
  #branch({ keyword, place }: RawClause): Clause[] {
    const labels = this.#labels();
    const raw = this.#next;
    const detail = `${keyword} needs an instruction, if only NOP`;
    if (!raw) return [...labels, bad(place, faultAt(place, 14, detail))];
    if (raw.keyword === "END") return [...labels, bad(raw.place, faultAt(raw.place, 10, detail))];
    return [...labels, this.#clause(raw)];
  }

  #then(opener: RawClause): { branch: Clause[]; fault?: Fault } {
    const labels = this.#labels();
    const then = this.#take("THEN");
    if (then) return { branch: [...labels, ...this.#branch(then)] };
    const detail = `the ${opener.keyword} on line ${opener.place.line} has no THEN`;
    return { branch: labels, fault: faultAt((this.#next ?? opener).place, 18, detail) };
  }

  #if(raw: RawClause): Clause {
    const condition = attempt(raw, 1, expression);
    const { branch: then, fault } = this.#then(raw);
    const elseClause = this.#take("ELSE");
    const otherwise = elseClause && this.#branch(elseClause);
    if (condition.fault) return bad(raw.place, condition.fault, then.concat(otherwise ?? []));
    if (fault) return bad(raw.place, fault, then.concat(otherwise ?? []));
    return { kind: "if", condition: condition.value, then, ...(otherwise && { else: otherwise }), ...raw.place };
  }

  #select(raw: RawClause): Clause {
    const whens: Select["whens"] = [];
    // No WHEN is tried after the first wrong clause, so all that follows it is only skipped.
    let wrong: { place: Located; fault: Fault } | undefined;
    let stray: Fault | undefined;
    const skipped: Clause[][] = [];
    let labels = this.#labels();
    for (let next = this.#next; next && next.keyword !== "END" && next.keyword !== "OTHERWISE"; next = this.#next) {
      const { place } = next;
      if (this.#take("WHEN")) {
        const condition = attempt(next, 1, expression);
        const { branch, fault: noThen } = this.#then(next);
        const then = labels.concat(branch);
        const fault = condition.fault ?? noThen;
        if (wrong) skipped.push(fault ? [bad(place, fault, then)] : then);
        else if (fault) {
          wrong = { place, fault };
          skipped.push(then);
        } else if (!condition.fault) whens.push({ condition: condition.value, then, ...place });
      } else {
        stray ??= faultAt(place, 7, "put DO and END around several instructions after THEN");
        wrong ??= { place, fault: stray };
        skipped.push(labels, [this.#clause(next)]);
      }
      labels = this.#labels();
    }
    if (whens.length === 0 && this.#next) {
      wrong ??= { place: this.#next.place, fault: faultAt(this.#next.place, 7, "a SELECT needs a WHEN") };
    }
    let otherwise = this.#take("OTHERWISE") && labels.concat(this.#untilEnd());
    // Labels just before the END are reached as the last branch ends.
    const last = whens.at(-1);
    if (!otherwise && last) last.then = last.then.concat(labels);
    if (wrong) otherwise = [bad(wrong.place, wrong.fault, skipped.flat()), ...(otherwise ?? [])];
    const closing = this.#end(raw);
    const end = stray ? { ...closing, fault: stray } : closing;
    const select: Clause = { kind: "select", whens, ...(otherwise && { otherwise }), end, ...raw.place };
    const header = attempt(raw, 1, () => undefined);
    return header.fault ? bad(raw.place, header.fault, [select]) : select;
  }
}
