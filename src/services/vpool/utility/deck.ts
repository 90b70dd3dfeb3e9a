// Turns statements into actions, and finds every mistake before any action runs.
import type { CodePage } from "../../../common/code-pages.ts";
import { readText } from "../../../common/decode.ts";
import { HllxError } from "../../../common/errors.ts";
import { isJcl, readJob, refuseStep, type JobOptions, type StepInput } from "../../../common/jcl/index.ts";
import { isCsvRow } from "../../../common/other-formats.ts";
import { labelOf } from "../../../common/read-file.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { countChars, excerpt, grouped, printable, trimBlanks } from "../../../common/text.ts";
import { poolLimits, type Pattern, type Selection } from "../store.ts";
import { cardColumns, readStatements, type Message, type Statement } from "./cards.ts";

const verbs = ["LIST", "INSERT", "DELETE", "UPDATE"] as const;
const keywords = ["ACTION", "POOL", "VARNAME", "VARVALUE"] as const;
type Keyword = (typeof keywords)[number];
type Group = { ACTION: Statement } & Partial<Record<Keyword, Statement>>;
type Refuse = (line: number, text: string) => void;

export interface Action extends Selection {
  readonly line: number;
  readonly verb: (typeof verbs)[number];
  /** Empty for LIST and DELETE. */
  readonly value: string;
}

export interface Deck {
  readonly label: string;
  readonly records: readonly string[];
  /** The step that the deck is from, if it is from a job. */
  readonly step?: StepInput;
  /** Not to be run if any message is an error. */
  readonly actions: readonly Action[];
  readonly messages: readonly Message[];
}

const deckLimits = { bytes: 64_000_000, lines: 2_000_000, errors: 100 };

const program = { name: "CMNHLLVP", ddname: "SYSIN", maxChars: deckLimits.bytes };

/** The deck in a file, or those of a job's steps. */
export function readDecks(path: string, codePage: CodePage, job: Omit<JobOptions, "label">): Deck[] {
  const label = labelOf(path);
  const records = splitRecords(readText(path, { maxBytes: deckLimits.bytes, codePage }), label);
  if (isJcl(records.slice(0, 50).join("\n"))) {
    return readJob(records, program, { ...job, label }).map((step) => deckOf(step.records, label, step));
  }
  refuseStep({ ...job, label });
  return [deckOf(records, label)];
}

export function parseDeck(text: string, label: string): Deck {
  return deckOf(splitRecords(text, label), label);
}

function deckOf(records: readonly string[], label: string, step?: StepInput): Deck {
  const messages: Message[] = [];
  let errors = 0;
  const note = (message: Message): void => {
    if (message.severity === "warning" || ++errors <= deckLimits.errors) messages.push(message);
  };
  const refuse: Refuse = (line, cause) => note({ line, severity: "error", text: cause });
  const groups = groupStatements(readStatements(records, note), refuse);
  const actions = groups.flatMap((group) => readAction(group, refuse) ?? []);
  if (groups.length === 0 && errors === 0) {
    note({ line: step?.firstLine ?? 1, severity: "warning", text: "The deck has no ACTION=." });
  }
  const symbol = /&[A-Z@#$][A-Z\d@#$]*/.exec(step?.parm ?? "")?.[0];
  if (step && symbol)
    refuse(step.line, `PARM has the symbol ${excerpt(symbol)}, which no SET statement gives a value.`);
  messages.sort((a, b) => a.line - b.line);
  if (errors > deckLimits.errors) {
    const more = `${grouped(errors - deckLimits.errors)} more errors are not shown.`;
    messages.push({ line: records.length, severity: "error", text: more });
  }
  return { label, records, step, actions, messages };
}

function splitRecords(text: string, label: string): string[] {
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n", deckLimits.lines + 1);
  if (lines.length > deckLimits.lines) {
    throw new HllxError("BAD_INPUT", `${label}: longer than the limit of ${grouped(deckLimits.lines)} lines.`);
  }
  const [only = ""] = lines;
  const length = countChars(only);
  if (lines.length > 1 || length < 2 * cardColumns) return lines;
  if (length % cardColumns === 0) return only.match(new RegExp(`.{${cardColumns}}`, "gsu")) ?? [];
  const cause = `has no line ends, and its ${grouped(length)} characters are not a whole number of 80-column records`;
  throw new HllxError("BAD_INPUT", `${label}: ${cause}.`);
}

function groupStatements(statements: readonly Statement[], refuse: Refuse): Group[] {
  const groups: Group[] = [];
  for (const { line, text } of statements) {
    const [head = "", typed = ""] = /^\s*(\w+)\s*=/.exec(text) ?? [];
    const keyword = keywords.find((known) => known === typed.toUpperCase());
    const operand = { line, text: text.slice(head.length) };
    const group = groups.at(-1);
    if (!keyword) refuse(line, whyUnknown(text, typed));
    else if (keyword === "ACTION") groups.push({ ACTION: operand });
    else if (!group) refuse(line, `${keyword}= comes before any ACTION=.`);
    else if (group[keyword]) refuse(line, `The action on line ${group.ACTION.line} already has ${keyword}=.`);
    else group[keyword] = operand;
  }
  return groups;
}

function whyUnknown(text: string, typed: string): string {
  if (text.startsWith("//")) return "This is JCL. Give the whole job, or only the cards that follow //SYSIN DD *.";
  if (text.trimStart().startsWith("*")) return "A comment needs its asterisk in column 1.";
  const known = "ACTION=, POOL=, VARNAME= or VARVALUE=";
  if (isCsvRow(text)) return `This is CSV. A deck has one parameter on each line: ${known}.`;
  if (typed) return `${excerpt(typed)}= is not ${known}.${didYouMean(typed, keywords)}`;
  return `"${excerpt(text.trim(), 30)}" does not start with ${known}. A continued line needs a mark in column 72 above it.`;
}

function readAction(group: Group, refuse: Refuse): Action | undefined {
  const { line } = group.ACTION;
  const typed = group.ACTION.text.trim();
  const verb = verbs.find((known) => known === typed.toUpperCase());
  if (!verb) {
    const hint = /[,\s]/.test(typed) ? " Each parameter needs a line of its own." : didYouMean(typed, verbs);
    refuse(line, `"${excerpt(typed)}" is not LIST, INSERT, DELETE or UPDATE.${hint}`);
    return undefined;
  }

  const readPattern = (keyword: Keyword, limit: number): Pattern => {
    const name = group[keyword]?.text.trim() ?? "";
    const generic = name.endsWith("*");
    const pattern = { text: generic ? name.slice(0, -1) : name, generic };
    const problem = whyBadName(pattern, limit, verb);
    if (!group[keyword]) refuse(line, `ACTION=${verb} needs ${keyword}=.`);
    else if (problem) refuse(group[keyword].line, `${keyword}=${excerpt(name)} ${problem}.`);
    return pattern;
  };
  const pool = readPattern("POOL", poolLimits.pool);
  const name = readPattern("VARNAME", poolLimits.name);

  const given = group.VARVALUE;
  const value = trimBlanks(given?.text ?? "");
  const takesValue = verb === "INSERT" || verb === "UPDATE";
  if (takesValue && !given) refuse(line, `ACTION=${verb} needs VARVALUE=.`);
  if (given && !takesValue) refuse(given.line, `ACTION=${verb} takes no VARVALUE=; it selects by name alone.`);
  if (given && countChars(value) > poolLimits.value) {
    refuse(
      given.line,
      `The value has ${grouped(countChars(value))} characters; the limit is ${grouped(poolLimits.value)}.`,
    );
  }
  return { line, verb, pool, name, value };
}

function whyBadName({ text, generic }: Pattern, limit: number, verb: Action["verb"]): string | undefined {
  if (text === "" && !generic) return "needs a name";
  if (generic && verb === "INSERT") return "is generic, and INSERT needs a specific name";
  if (text.includes("*")) return "has an asterisk that is not at its end";
  if (countChars(text) > limit) return `has ${grouped(countChars(text))} characters; the limit is ${limit}`;
  return printable(text) === text ? undefined : "has a character that cannot be printed";
}
