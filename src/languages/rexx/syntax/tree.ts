// What `parse(source)` in parser.ts gives. It never throws: TSO/E finds an error only when it reaches the clause,
// so errors are stored in the tree. All of it is plain data, and all names are in upper case.

export interface Program {
  /** For SOURCELINE. */
  lines: string[];
  body: Clause[];
}

/** An error to raise when it is reached: `new RexxError(number, detail)` at `line`. */
export interface Fault {
  number: number;
  detail: string;
  line: number;
}

/** Where a clause starts, and its source for TRACE. */
export interface Located {
  line: number;
  text: string;
}

/** `A`, `A.` (the name holds the dot) or `A.B.1`. */
export type Variable =
  | { kind: "simple"; name: string }
  | { kind: "stem"; name: string }
  | { kind: "compound"; name: string; stem: string; tail: TailPart[] };

/** A constant part is empty or starts with a digit. */
export type TailPart = { kind: "simple"; name: string } | { kind: "constant"; value: string };

/** Every spelling has one name here: `<>`, `><`, `¬=` and `/=` are `\=`; `\<` is `>=`; `\>>` is `<<=`. */
export type Comparison = "=" | "\\=" | ">" | "<" | ">=" | "<=" | "==" | "\\==" | ">>" | "<<" | ">>=" | "<<=";
export type Arithmetic = "+" | "-" | "*" | "/" | "%" | "//" | "**";
/** `" "` joins with a blank; `||` is also abuttal. */
export type BinaryOperator = Comparison | Arithmetic | "||" | " " | "&" | "|" | "&&";

export type Expression =
  /** A string or a constant symbol. */
  | { kind: "literal"; value: string }
  /** A hexadecimal or binary string. Which characters the bytes are depends on the code page. */
  | { kind: "bytes"; bytes: number[] }
  | Variable
  | { kind: "prefix"; operator: "+" | "-" | "\\"; operand: Expression }
  | { kind: "binary"; operator: BinaryOperator; left: Expression; right: Expression }
  | ({ kind: "function" } & Invocation);

export interface Invocation {
  name: string;
  /** A quoted name keeps its case and never matches a label. */
  quoted: boolean;
  /** An omitted argument is undefined. Those omitted at the end are left out. */
  args: (Expression | undefined)[];
}

export type TemplateItem =
  | { kind: "target"; variable: Variable }
  | { kind: "placeholder" }
  /** `'text'` or `(name)`. */
  | { kind: "pattern"; value: Expression }
  /** `5`, `=5`, `+5`, `-(name)`: a literal or a variable, which must be a whole number (error 26). */
  | { kind: "position"; sign: "=" | "+" | "-"; value: Expression };

export type ParseSource = "ARG" | "EXTERNAL" | "NUMERIC" | "PULL" | "SOURCE" | "VALUE" | "VAR" | "VERSION";
export type Condition = "ERROR" | "FAILURE" | "HALT" | "NOVALUE" | "SYNTAX";

/** A name after DROP or EXPOSE. `(name)` is indirect: its value lists more names. */
export interface NameReference {
  variable: Variable;
  indirect: boolean;
}

export type Repetition =
  | { kind: "forever" }
  | { kind: "count"; count: Expression }
  /** The limits are in the order written, which is the order of evaluation. */
  | {
      kind: "controlled";
      variable: Variable;
      start: Expression;
      limits: { keyword: "TO" | "BY" | "FOR"; value: Expression }[];
    };

/** With a fault (10 for the wrong name, 14 for no END at all), reaching the end raises it. */
export interface End extends Located {
  fault?: Fault;
}

/** A loop if it has `repetition`, `while` or `until`; otherwise a plain group. */
export interface Do {
  kind: "do";
  repetition?: Repetition;
  while?: Expression;
  until?: Expression;
  body: Clause[];
  end: End;
}

/** A branch is one instruction, after any labels before it. */
export interface If {
  kind: "if";
  condition: Expression;
  then: Clause[];
  else?: Clause[];
}

/** With no true WHEN and no `otherwise`, error 7 is raised at the END. */
export interface Select {
  kind: "select";
  whens: (Located & { condition: Expression; then: Clause[] })[];
  /** A syntax error where a WHEN was expected becomes a `bad` clause at the start of this list. */
  otherwise?: Clause[];
  end: End;
}

export type Instruction =
  /** Raises the fault. `skipped` is the body of an invalid DO, IF or SELECT: only a label in it can be reached. */
  | { kind: "bad"; fault: Fault; skipped?: Clause[] }
  /** May be in any list of clauses, also within DO and SELECT. The first of a name counts. */
  | { kind: "label"; name: string }
  /** `a =` has the empty literal as its value. */
  | { kind: "assign"; target: Variable; value: Expression }
  | { kind: "command"; command: Expression }
  /** Nothing: swap. `environment`: set it, or with `command` send only that. `value`: ADDRESS VALUE. */
  | { kind: "address"; environment?: string; command?: Expression; value?: Expression }
  | ({ kind: "call" } & Invocation)
  /** CALL or SIGNAL, ON or OFF. `label` is the condition's name unless NAME gave another. */
  | { kind: "trap"; how: "CALL" | "SIGNAL"; on: boolean; condition: Condition; label: string }
  /** A literal for `SIGNAL name`; any expression for SIGNAL VALUE. */
  | { kind: "signal"; target: Expression }
  | Do
  | If
  | Select
  | { kind: "drop"; names: NameReference[] }
  | { kind: "procedure"; expose: NameReference[] }
  | { kind: "upper"; variables: Variable[] }
  | { kind: "exit" | "return" | "say" | "push" | "queue" | "options"; value?: Expression }
  | { kind: "interpret"; value: Expression }
  /** The parser does not check that a loop is active (error 28). */
  | { kind: "leave" | "iterate"; name?: string }
  | { kind: "nop" }
  /** `FORM ENGINEERING` has a literal as its value. No value means the default. */
  | { kind: "numeric"; setting: "DIGITS" | "FUZZ" | "FORM"; value?: Expression }
  /** ARG and PULL too. VALUE and VAR always have `value`. Commas separate the templates; there is at least one. */
  | { kind: "parse"; upper: boolean; source: ParseSource; value?: Expression; templates: TemplateItem[][] }
  /** `TRACE ?R` has a literal as its value. The parser does not check the setting (error 24). */
  | { kind: "trace"; value?: Expression };

export type Clause = Located & Instruction;
