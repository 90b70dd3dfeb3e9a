// The statements that may follow EXECSQL.
import { excerpt } from "../../../../common/text.ts";
import type { Variables } from "../../runtime/types.ts";
import { derivedName } from "../variables.ts";
import type { Connection } from "./connection.ts";
import { prepare, type Prepared } from "./dialect.ts";
import { assignRow, describe, isSymbol, nameOf, readParameters, valueOf } from "./host-variables.ts";
import { done, SqlError, type Condition, type Status } from "./sqlca.ts";

/** Undefined for a statement that Db2 has and hllx does not. */
type Outcome = Status | undefined | Promise<Status | undefined>;
type Run = (parts: (string | undefined)[], connection: Connection, variables: Variables) => Outcome;

const unsupported =
  /^(?:CALL|ALLOCATE|ASSOCIATE|CONNECT|RELEASE|SAVEPOINT|GET|LOCK|GRANT|REVOKE|SET|DECLARE GLOBAL|DESCRIBE (?:TABLE|CURSOR|INPUT|PROCEDURE)|ROLLBACK (?:WORK )?TO|FETCH (?:PRIOR|FIRST|LAST|CURRENT|BEFORE|AFTER|ABSOLUTE|RELATIVE|(?:IN)?SENSITIVE|NEXT ROWSET))\b| WHERE CURRENT OF /i;

function numberOf(name = "", letter: "C" | "S"): number {
  if (new RegExp(`^${letter}(?:[1-9]\\d?|100)$`, "i").test(name)) return Number(name.slice(1));
  const message = `${excerpt(name)} should be one of ${letter}1 to ${letter}100.`;
  throw new SqlError(letter === "C" ? "noCursor" : "syntax", message);
}

function preparedAt(number: number, { statements }: Connection, otherwise: Condition): Prepared {
  const statement = statements.get(number);
  if (!statement) throw new SqlError(otherwise, `S${number} has not been prepared.`);
  return statement;
}

function notOpen(number: number): never {
  const advice = "ROLLBACK closes every cursor, and COMMIT closes C1 to C50.";
  throw new SqlError("notOpen", `C${number} is not open. ${advice}`);
}

/** A statement's text, from a host variable or a literal. */
function textOf(operand = "", variables: Variables): string {
  if (/^'[^]*'$/.test(operand)) return operand.slice(1, -1).replaceAll("''", "'");
  return valueOf(nameOf(operand, variables), variables);
}

/** What may be prepared, or sent as it is. */
const dynamicForms: [RegExp, Run][] = [
  [/^(COMMIT|ROLLBACK)(?: WORK)?$/i, ([verb], db) => db.end(verb?.toUpperCase() === "COMMIT" ? "commit" : "rollback")],
  [/^SET (?:CURRENT )?(?:PACKAGESET|PACKAGE PATH|DEGREE|SQLID|SCHEMA)\b/i, () => done],
];

function runForm(forms: [RegExp, Run][], text: string, db: Connection, variables: Variables): Outcome | false {
  for (const [pattern, run] of forms) {
    const match = pattern.exec(text);
    if (match) return run(match.slice(1), db, variables);
  }
  return false;
}

function execute(statement: Prepared, using: string | undefined, db: Connection, variables: Variables): Outcome {
  const outcome = runForm(dynamicForms, statement.text, db, variables);
  if (outcome !== false) return outcome;
  return unsupported.test(statement.bare) ? undefined : db.execute(statement, readParameters(using, variables));
}

const staticForms: [RegExp, Run][] = [
  [
    /^DECLARE (\w+) CURSOR (?:WITH(?:OUT)? (?:HOLD|RETURN) )*FOR (\w+)$/i,
    ([cursor, statement]) => {
      const number = numberOf(cursor, "C");
      if (number === numberOf(statement, "S")) return done;
      throw new SqlError("syntax", `C${number} can only be declared for S${number}.`);
    },
  ],
  [/^DECLARE \w+ STATEMENT$/i, () => done],
  [
    /^PREPARE (\w+)(?: INTO (:? ?\S+)(?: USING (?:NAMES|ANY))?)?(?: ATTRIBUTES (: ?\S+))? FROM (.+)$/is,
    async ([name, sqlda, attributes, from], db, variables) => {
      const number = numberOf(name, "S");
      if (db.cursors.has(number)) throw new SqlError("inUse", `C${number} is open. Close it before this PREPARE.`);
      db.statements.delete(number);
      const statement = prepare(textOf(from, variables));
      const hold = attributes && /\bWITH(OUT)?\s+HOLD\b/i.exec(textOf(attributes, variables));
      if (sqlda) describe(nameOf(sqlda, variables), await db.describe(statement), variables);
      db.statements.set(number, { ...statement, holds: hold ? !hold[1] : number > 50 });
      return done;
    },
  ],
  [
    /^DESCRIBE (?:OUTPUT )?(\w+) INTO (:? ?\S+)(?: USING (?:NAMES|ANY))?$/i,
    async ([name, sqlda = ""], db, variables) => {
      const statement = preparedAt(numberOf(name, "S"), db, "notDescribable");
      describe(nameOf(sqlda, variables), await db.describe(statement), variables);
      return done;
    },
  ],
  [
    /^EXECUTE IMMEDIATE (.+)$/is,
    ([from], db, variables) => execute(prepare(textOf(from, variables)), undefined, db, variables),
  ],
  [
    /^EXECUTE (\w+)(?: USING ?(.+))?$/i,
    ([name, using], db, variables) =>
      execute(preparedAt(numberOf(name, "S"), db, "notExecutable"), using, db, variables),
  ],
  [
    /^OPEN (\w+)(?: USING ?(.+))?$/i,
    async ([name, using], db, variables) => {
      const number = numberOf(name, "C");
      if (db.cursors.has(number)) throw new SqlError("alreadyOpen", `C${number} is already open.`);
      const statement = preparedAt(number, db, "cursorNotPrepared");
      if (!statement.isQuery) throw new SqlError("notAQuery", `S${number} is not a query. Use EXECUTE.`);
      db.cursors.set(number, (await db.query(statement, readParameters(using, variables))).values());
      return done;
    },
  ],
  [
    /^FETCH (?:NEXT )?(?:FROM )?(\w+)(?: (?:INTO|USING(?= DESCRIPTOR)) ?(.+))?$/i,
    ([name, into], db, variables) => {
      const number = numberOf(name, "C");
      const row = (db.cursors.get(number) ?? notOpen(number)).next().value;
      if (!row) return { condition: "noRow" };
      return into === undefined ? done : assignRow(into, row, variables);
    },
  ],
  [/^CLOSE (\w+)$/i, ([name], db) => (db.cursors.delete(numberOf(name, "C")) ? done : notOpen(numberOf(name, "C")))],
  [
    /^SET (:[^ =]+) ?= ?(CURRENT_(?:DATE|TIME|TIMESTAMP))$/i,
    async ([into = "", register = ""], db, variables) => {
      const [row = {}] = await db.query(prepare(`SELECT ${register}`), []);
      return assignRow(into, row, variables);
    },
  ],
  [
    /^SET (:[^ =]+) ?= ?CURRENT SERVER$/i,
    ([into = ""], { source }, variables) => assignRow(into, { source }, variables),
  ],
];

/** The operand is a statement, perhaps in quotes, or the name of a variable that holds one. */
export function execSql(operand: string, db: Connection, variables: Variables): Outcome {
  const held =
    isSymbol(operand) && !/^(?:COMMIT|ROLLBACK)$/i.test(operand) && variables.get(derivedName(operand, variables));
  const statement = prepare(held || operand.replace(/^(['"])([^]*)\1$/, "$2"));
  const { text, bare } = statement;
  const outcome = runForm(staticForms, text, db, variables);
  if (outcome !== false) return outcome;
  if (!unsupported.test(bare)) {
    if (statement.isQuery) throw new SqlError("syntax", "a query needs a cursor: PREPARE, OPEN and FETCH.");
    if (!/^(?:INSERT|UPDATE|DELETE|MERGE|TRUNCATE|CREATE|ALTER|DROP|COMMIT|ROLLBACK)\b/i.test(text)) {
      throw new SqlError("syntax", `"${excerpt(text)}" is not a statement that EXECSQL takes.`);
    }
    if (/(?<!:):(?!:)/.test(bare)) {
      throw new SqlError("badVariable", "write ? for each host variable, then use PREPARE and EXECUTE with USING.");
    }
  }
  return execute(statement, undefined, db, variables);
}
