// The fields that ZMF leaves to a site: 71 for a package, and 57 options for a component. Nearly all are empty in nearly
// every call, so data holds only those that have a value.
import type { FieldLayout, Layout, UserFieldKind } from "./layout.ts";

type Five = "01" | "02" | "03" | "04" | "05";
type Ten = Five | "06" | "07" | "08" | "09" | "10";
type Fifteen = Ten | "11" | "12" | "13" | "14" | "15";

/** The names of each kind. A name holds the field's length and then its number. */
export interface UserFieldNames {
  package: `userVarLen${`1${Fifteen}` | `2${Ten | "11"}` | `${3 | 4 | 8}${Ten}` | `${16 | 44 | 72}${Five}`}`;
  component: `userOption${
    | (Fifteen | "16" | "17" | "18" | "19" | "20")
    | `${"01" | "08" | 64 | 72}${Five}`
    | `0${2 | 3 | 4}0${1 | 2 | 3}`
    | `${10 | 16 | 34 | 44}0${1 | 2}`}`;
}

/** How many fields there are of each length, and what their names begin with. */
type Group = readonly [prefix: string, length: number, count: number];

function groupsOf(kind: UserFieldKind): Group[] {
  const groups = (counts: Record<number, number>, prefix: (length: string) => string): Group[] =>
    Object.entries(counts).map(([length, count]) => [prefix(length), Number(length), count]);
  if (kind === "package") {
    return groups({ 1: 15, 2: 11, 3: 10, 4: 10, 8: 10, 16: 5, 44: 5, 72: 5 }, (length) => `userVarLen${length}`);
  }
  const counts = { 1: 5, 2: 3, 3: 3, 4: 3, 8: 5, 10: 2, 16: 2, 34: 2, 44: 2, 64: 5, 72: 5 };
  return [["userOption", 1, 20], ...groups(counts, (length) => `userOption${length.padStart(2, "0")}`)];
}

/** The length of each field of one kind, in order. */
export function userFieldLengths<Kind extends UserFieldKind>(kind: Kind): Record<UserFieldNames[Kind], number> {
  const lengths: Record<string, number> = {};
  for (const [prefix, length, count] of groupsOf(kind)) {
    for (let number = 1; number <= count; number++) lengths[prefix + String(number).padStart(2, "0")] = length;
  }
  return lengths;
}

const known = new WeakMap<Layout, Layout["fields"]>();

/** An area's user fields. A field or chain that a site has added under one of their names takes its place. */
export function userFieldsOf(layout: Layout): Layout["fields"] {
  let fields = known.get(layout);
  if (!fields) known.set(layout, (fields = listUserFields(layout)));
  return fields;
}

function listUserFields({ fields, chains, userFields = {} }: Layout): Layout["fields"] {
  const own = Object.entries({ ...fields, ...chains }).flatMap(([name, { le }]) => (le ? [name, le] : [name]));
  const taken = new Set(own.map((name) => name.toLowerCase()));
  const list: Record<string, FieldLayout> = {};
  for (const [kind, access] of Object.entries(userFields)) {
    const about = kind === "package" ? "Package user field" : "Component user option";
    for (const [name, length] of Object.entries(userFieldLengths(kind as UserFieldKind))) {
      if (!taken.has(name.toLowerCase())) list[name] = { length, about, readOnly: access === "read" };
    }
  }
  return list;
}
