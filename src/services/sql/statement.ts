// Checks what an exit sent. The database enforces read-only and the ban on files again, whatever passes here.
import { isMapping } from "../../common/schema.ts";
import { ServiceError } from "../service.ts";
import { excerpt, grouped, plural } from "../../common/text.ts";
import type { SqlValue } from "../../exit/sql.ts";
import { sqlLimits, type Statement } from "./connection.ts";
import { isSignificant, tokenize, type Dialect } from "../../common/sql-tokens.ts";

const reading = /^(?:\( )*(?:SELECT|WITH|VALUES)\b/;
const writing =
  /^(?:INSERT|UPDATE|DELETE|MERGE|REPLACE|TRUNCATE|CALL|(?:CREATE|ALTER|DROP) (?:TABLE|VIEW|(?:UNIQUE )?INDEX))\b/;

/**
 * Any PostgreSQL role may call these. They change the session's settings, end other calls' statements, or run text as
 * SQL. That, like U&"…", could hide a barred name from this check.
 */
const barredInPostgres =
  /^"?(?:set_config|pg_(?:cancel|terminate)_backend|pg_logical_emit_message|query_to_xml\w*|ts_stat|ts_rewrite|u&)"?$/i;

export function readStatement(text: unknown, values: unknown, dialect: Dialect, writes: boolean): Statement {
  if (typeof text !== "string") throw new ServiceError("the statement should be text.");
  if (text.length > sqlLimits.statementChars) {
    throw new ServiceError(
      `the statement is over ${grouped(sqlLimits.statementChars)} characters, which is the limit.`,
    );
  }
  if (text.includes("\0")) throw new ServiceError("the statement holds a NUL character.");
  const parameters = readParameters(values);
  const tokens = tokenize(text.trim(), dialect);
  checkWords(tokens.filter(isSignificant), dialect, writes);

  let count = 0;
  const translated = tokens.map((token) => {
    if (token === "??") return "?";
    if (token !== "?") return token;
    count++;
    return dialect === "postgres" ? ` $${count} ` : token;
  });
  if (count !== parameters.length) {
    throw new ServiceError(
      `the statement has ${plural(count, "placeholder")}, but was given ${plural(parameters.length, "parameter")}.`,
    );
  }
  return { text: translated.join(""), parameters, writes };
}

function checkWords(words: string[], dialect: Dialect, writes: boolean): void {
  const end = words.indexOf(";");
  if (words.every((word) => word === ";")) throw new ServiceError("the statement is empty.");
  if (end >= 0 && words.slice(end).some((word) => word !== ";")) {
    throw new ServiceError("there is more than one statement. Send them one at a time.");
  }

  const start = words.slice(0, 32).join(" ").toUpperCase();
  const verb = excerpt(/^(?:(?:CREATE|ALTER|DROP) )?\S*/.exec(start)?.[0] ?? "");
  if (writing.test(start)) {
    if (!writes) throw new ServiceError(`sql.query only reads. ${verb} needs sql.execute, and allow.sql.write.`);
  } else if (!reading.test(start)) {
    throw new ServiceError(
      `${verb} is not a statement that an exit may run. docs/reference/services.md lists those that it may.`,
    );
  }

  for (const word of words) {
    if (/^(?:\?\d+|[$:@#][^$]+)$/.test(word)) {
      throw new ServiceError(`write ? for each parameter, not ${excerpt(word)}.`);
    }
    if (dialect === "postgres" && barredInPostgres.test(word)) {
      throw new ServiceError(`an exit may not use ${excerpt(word)}.`);
    }
  }
}

function readParameters(values: unknown): SqlValue[] {
  if (!Array.isArray(values)) throw new ServiceError("the parameters should be an array, with a value for each ?.");
  if (values.length > sqlLimits.parameters) {
    throw new ServiceError(`there are over ${grouped(sqlLimits.parameters)} parameters, which is the limit.`);
  }
  return values.map((value: unknown, index) => {
    if (value === null || typeof value !== "object") return value as SqlValue;
    const kind = Array.isArray(value) ? "an array" : "an object";
    const found = isMapping(value) && typeof value.lost === "string" ? excerpt(value.lost) : kind;
    throw new ServiceError(`parameter ${index + 1} should be text, a number, true, false or null, not ${found}.`);
  });
}
