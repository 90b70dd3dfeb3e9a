// The SQLCA: the variables in which a statement leaves its outcome, with Db2's codes.
import type { ServiceError } from "../../../../exit/index.ts";
import type { Variables } from "../../runtime/types.ts";

/** SQLCODE and SQLSTATE. */
const codes = {
  done: [0, "00000"],
  tooFewVariables: [0, "01503"],
  noRow: [100, "02000"],
  notAllowed: [-84, "42612"],
  syntax: [-104, "42601"],
  unsupported: [-142, "42612"],
  badDate: [-180, "22007"],
  ambiguous: [-203, "42702"],
  noTable: [-204, "42704"],
  noColumn: [-206, "42703"],
  valueTooLong: [-302, "22001"],
  noIndicator: [-305, "22002"],
  badVariable: [-312, "42618"],
  markerCount: [-313, "07001"],
  nullNotAllowed: [-407, "23502"],
  badNumber: [-420, "22018"],
  noFunction: [-440, "42884"],
  notOpen: [-501, "24501"],
  alreadyOpen: [-502, "24502"],
  noCursor: [-504, "34000"],
  cursorNotPrepared: [-514, "26501"],
  notDescribable: [-516, "26501"],
  notAQuery: [-517, "07005"],
  notExecutable: [-518, "07003"],
  inUse: [-519, "24506"],
  foreignKey: [-530, "23503"],
  check: [-545, "23513"],
  notGranted: [-551, "42501"],
  exists: [-601, "42710"],
  arithmetic: [-802, "22012"],
  duplicate: [-803, "23505"],
  badDescriptor: [-804, "07002"],
  other: [-901, "58004"],
  unavailable: [-904, "57011"],
  overLimit: [-905, "57014"],
  rolledBack: [-911, "40001"],
  notConnected: [-924, "58006"],
} as const;

export type Condition = keyof typeof codes;

export interface Status {
  readonly condition: Condition;
  readonly message?: string;
  /** The number of rows changed. */
  readonly count?: number;
}

export const done: Status = { condition: "done" };

export class SqlError extends Error {
  readonly condition: Condition;

  constructor(condition: Condition, message: string) {
    super(message);
    this.condition = condition;
  }
}

/** PostgreSQL's SQLSTATE, and then the words of SQLite or of the service. The first match counts. */
const causes: [Condition, states: string, words?: RegExp][] = [
  ["rolledBack", "40001 40P01", /^the transaction was rolled back/],
  ["duplicate", "23505", /^UNIQUE constraint/],
  ["nullNotAllowed", "23502", /^NOT NULL constraint/],
  ["foreignKey", "23503", /^FOREIGN KEY constraint/],
  ["check", "23514", /^CHECK constraint/],
  ["noTable", "42P01 42704 3F000", /^no such (?:table|view|index)/],
  ["noColumn", "42703", /^no such column|^table .* has no column/],
  ["noFunction", "42883", /^no such function/],
  ["ambiguous", "42702", /^ambiguous column/],
  ["exists", "42P07", /^(?:table|view|index) .* already exists/],
  ["syntax", "42601", /^(?:near |incomplete input|unrecognized token|there is more than one|the statement is empty)/],
  ["notGranted", "42501"],
  ["valueTooLong", "22001"],
  ["badNumber", "22P02", /^datatype mismatch/],
  ["badDate", "22007 22008"],
  ["arithmetic", "22012"],
  ["notAllowed", "", /is not a statement that an exit may run/],
  ["overLimit", "", /which is the limit/],
  ["unavailable", "", /^its file, /],
];

export function statusOf(error: ServiceError): Status {
  const { message } = error;
  if ("denied" in error && error.denied) return { condition: "notGranted", message };
  const state = /\(SQLSTATE (\w{5})\)$/.exec(message)?.[1];
  // The service puts the source's name first.
  const texts = [message, message.replace(/^[^:]*: /, "")];
  const cause = causes.find(
    ([, states, words]) => (state !== undefined && states.includes(state)) || texts.some((text) => words?.test(text)),
  );
  return { condition: cause?.[0] ?? (error.rc > 8 ? "unavailable" : "other"), message };
}

export const sqlCodeOf = ({ condition }: Status): number => codes[condition][0];

/** Returns the command's RC. */
export function setSqlca(variables: Variables, { condition, message = "", count = 0 }: Status): number {
  const [code, state] = codes[condition];
  variables.set("SQLCODE", code);
  variables.set("SQLSTATE", state);
  variables.set("SQLERRMC", message.slice(0, 70));
  variables.set("SQLERRP", "DSN");
  for (let i = 1; i <= 6; i++) variables.set(`SQLERRD.${i}`, i === 3 ? String(count) : 0);
  const flags = condition === "tooFewVariables" ? [0, 3] : [];
  for (let i = 0; i <= 10; i++) variables.set(`SQLWARN.${i}`, flags.includes(i) ? "W" : " ");
  if (code < 0) return -1;
  return condition === "done" ? 0 : 1;
}
