// How values pass between REXX variables and a statement: by a list of host variables, or by an SQLDA.
import { excerpt, grouped } from "../../../../common/text.ts";
import type { SqlRow, SqlValue } from "../../../../exit/sql.ts";
import type { Variables } from "../../runtime/types.ts";
import { countOf, derivedName } from "../variables.ts";
import { done, SqlError, type Status } from "./sqlca.ts";

export interface Column {
  readonly name: string;
  readonly type: string | null;
}

interface HostVariable {
  readonly name: string;
  readonly indicator?: string;
  /** The SQLTYPE that an SQLDA gives it. */
  readonly type?: number;
}

const maxColumns = 10_000;

/** Any letter passes, since the national characters depend on the code page. */
export const isSymbol = (text: string): boolean => /^(?![\d.])[\w.@#$!?\u00a1-\u20ac]+$/.test(text);

/** The variable that `:symbol` names. */
export function nameOf(reference: string, variables: Variables): string {
  const symbol = reference.replace(/^:/, "").trim();
  if (!isSymbol(symbol)) throw new SqlError("syntax", `"${excerpt(reference)}" is not a host variable.`);
  return derivedName(symbol, variables);
}

export function valueOf(name: string, variables: Variables): string {
  const value = variables.get(name);
  if (value === undefined) throw new SqlError("badVariable", `the host variable ${excerpt(name)} is not set.`);
  return value;
}

function listOf(list: string, variables: Variables): HostVariable[] {
  return list.split(",").map((item) => {
    const [, name, indicator] = /^: ?([^ :]+)(?:(?: INDICATOR)? ?: ?([^ :]+))?$/i.exec(item.trim()) ?? [];
    if (name === undefined) {
      throw new SqlError("syntax", `"${excerpt(item.trim())}" should be :NAME or :NAME :INDICATOR.`);
    }
    return { name: nameOf(name, variables), indicator: indicator && nameOf(indicator, variables) };
  });
}

function stemOf(clause: string, variables: Variables): string | undefined {
  const reference = /^DESCRIPTOR\b(.*)$/i.exec(clause)?.[1];
  return reference === undefined ? undefined : nameOf(reference.trim(), variables);
}

function entriesOf(stem: string, variables: Variables): HostVariable[] {
  const count = countOf(variables.get(`${stem}.SQLD`));
  if (count === undefined || count > maxColumns) {
    throw new SqlError(
      "badDescriptor",
      `${excerpt(stem)}.SQLD should hold the number of values, up to ${grouped(maxColumns)}.`,
    );
  }
  return Array.from({ length: count }, (_, i) => {
    const entry = `${stem}.${i + 1}`;
    const type = countOf(variables.get(`${entry}.SQLTYPE`));
    // An odd type has an indicator.
    const hasIndicator = (type ?? 1) % 2 === 1 && variables.get(`${entry}.SQLIND`) !== undefined;
    return { name: `${entry}.SQLDATA`, indicator: hasIndicator ? `${entry}.SQLIND` : undefined, type };
  });
}

/** Db2 takes a value's type from its form. It also ignores padding when it compares, which other databases do not. */
function parameterOf(text: string, type: number | undefined): SqlValue {
  if (/^'[^]*'$/.test(text)) return text.slice(1, -1);
  const mayBeNumber = type === undefined || (type >= 480 && type <= 501);
  if (mayBeNumber && /^[-+]?\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  if (mayBeNumber && /^-?\d+\.\d+$/.test(text) && String(Number(text)) === text) return Number(text);
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

/** The values of what follows USING. */
export function readParameters(clause: string | undefined, variables: Variables): SqlValue[] {
  if (clause === undefined) return [];
  const stem = stemOf(clause, variables);
  return (stem === undefined ? listOf(clause, variables) : entriesOf(stem, variables)).map(
    ({ name, indicator, type }) =>
      indicator !== undefined && Number(valueOf(indicator, variables)) < 0
        ? null
        : parameterOf(valueOf(name, variables), type),
  );
}

/** Assigns a row to what follows INTO or USING. A null sets only the indicator. */
export function assignRow(clause: string, row: SqlRow, variables: Variables): Status {
  const values = Object.values(row);
  const stem = stemOf(clause, variables);
  if (stem !== undefined && countOf(variables.get(`${stem}.SQLD`)) !== values.length) {
    describe(
      stem,
      Object.keys(row).map((name) => ({ name, type: null })),
      variables,
    );
  }
  const targets: HostVariable[] =
    stem === undefined
      ? listOf(clause, variables)
      : values.map((_, i) => ({ name: `${stem}.${i + 1}.SQLDATA`, indicator: `${stem}.${i + 1}.SQLIND` }));
  for (const [i, { name, indicator }] of targets.slice(0, values.length).entries()) {
    const value = values[i] ?? null;
    if (indicator !== undefined) variables.set(indicator, value === null ? -1 : 0);
    else if (value === null) {
      throw new SqlError("noIndicator", `column ${i + 1} is null, and ${excerpt(name)} has no indicator variable.`);
    }
    if (value !== null) variables.set(name, textOf(value));
  }
  return targets.length < values.length ? { condition: "tooFewVariables" } : done;
}

const textOf = (value: string | number | boolean): string =>
  typeof value === "string" ? value : String(Number(value)).replace("e", "E");

/** Db2's SQLTYPE for a column that may be null, and the SQLLEN of one with no length. Any other type is VARCHAR. */
const sqlTypes: [names: RegExp, type: number, length: number][] = [
  [/^(?:SMALLINT|INT2|BOOL|BOOLEAN)$/, 501, 2],
  [/^(?:INTEGER|INT4?)$/, 497, 4],
  [/^(?:BIGINT|INT8)$/, 493, 8],
  [/^(?:DECIMAL|DEC|NUMERIC)$/, 485, 31],
  [/^(?:REAL|DOUBLE(?: PRECISION)?|FLOAT[48]?)$/, 481, 8],
  [/^(?:CHAR|CHARACTER|BPCHAR)$/, 453, 1],
  [/^DATE$/, 385, 10],
  [/^TIME$/, 389, 8],
  [/^TIMESTAMP$/, 393, 26],
];

export function describe(stem: string, columns: readonly Column[], variables: Variables): void {
  variables.set(`${stem}.SQLD`, columns.length);
  columns.forEach((column, i) => {
    const set = (field: string, value: string | number): void =>
      variables.set(`${stem}.${i + 1}.${field}`, String(value));
    const [name = "", size, scale] = (column.type ?? "")
      .toUpperCase()
      .split(/[(,)]/)
      .map((part) => part.trim());
    const [, type = 449, length = 32_704] = sqlTypes.find(([names]) => names.test(name)) ?? [];
    set("SQLNAME", column.name.toUpperCase());
    set("SQLTYPE", type);
    if (type !== 485) return set("SQLLEN", (type === 449 || type === 453 ? countOf(size) : undefined) ?? length);
    set("SQLLEN.SQLPRECISION", countOf(size) ?? length);
    set("SQLLEN.SQLSCALE", countOf(scale) ?? 0);
  });
}
