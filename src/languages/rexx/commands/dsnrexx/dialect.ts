// Turns the clauses that only Db2 has into SQL that both SQLite and PostgreSQL take.
import { isSignificant, tokenize } from "../../../../common/sql-tokens.ts";

export interface Prepared {
  readonly text: string;
  /** The text without its quoted parts. */
  readonly bare: string;
  readonly isQuery: boolean;
  readonly markers: number;
  /** Whether two columns may have one name, or a number for a name, so that the reply must keep their places. */
  readonly positional: boolean;
}

const rewrites: [RegExp, string][] = [
  [/ WITH (?:UR|CS|RS|RR)\b(?= ?$| SKIP | FOR | FETCH | OPTIMIZE )/gi, ""],
  [/ FOR (?:FETCH|READ) ONLY\b| OPTIMIZE FOR \d+ ROWS?\b/gi, ""],
  [/\bFETCH FIRST ROWS? ONLY\b/gi, "LIMIT 1"],
  [/\bFETCH FIRST (\d+) ROWS? ONLY\b/gi, "LIMIT $1"],
  [/\bSYSIBM\.SYSDUMMY1\b/gi, "(SELECT 'Y' AS IBMREQD) AS SYSDUMMY1"],
  [/\bCURRENT (DATE|TIME|TIMESTAMP)\b/gi, "CURRENT_$1"],
];

/** Stands for a quoted part while the rest is rewritten. */
const quoteMark = "\0";

export function prepare(statement: string): Prepared {
  const quoted: string[] = [];
  const hide = (token: string): string => {
    if (!isSignificant(token)) return " ";
    if (!/^['"`[\0]/.test(token)) return token;
    quoted.push(token);
    return quoteMark;
  };
  const words = tokenize(statement, "sqlite").map(hide).join("").replace(/ +/g, " ").trim().replace(/ ?;$/, "");
  const text = rewrites.reduce((sofar, [pattern, replacement]) => sofar.replace(pattern, replacement), words);
  let next = 0;
  return {
    text: text.replaceAll(quoteMark, () => quoted[next++] ?? ""),
    bare: text,
    isQuery: /^[( ]*(?:SELECT|WITH|VALUES)\b/i.test(text),
    markers: text.split("?").length - 1,
    positional: !hasDistinctNames(text),
  };
}

/** Such a query makes the same request as in TypeScript, so that a rewritten exit can replay the REXX one's trace. */
function hasDistinctNames(text: string): boolean {
  const list = /^SELECT (?:DISTINCT )?(.*?) FROM /i.exec(text.replace(/\([^()]*\)/g, ""))?.[1];
  if (list === undefined || /[()]/.test(list)) return false;
  const names = list.split(",").map((item) => /(?:^ ?(?:\w+\.)?| AS )([A-Z_]\w*) ?$/i.exec(item)?.[1]?.toUpperCase());
  return !names.includes(undefined) && new Set(names).size === names.length;
}
