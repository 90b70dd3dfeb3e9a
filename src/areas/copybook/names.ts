// The COBOL names of an area's parts. Only PCRT, PCRTORGN and the names around PCRTVB1 are the vendor's.
import type { Layout } from "../layout.ts";
import { userFieldsOf } from "../user-fields.ts";

/** What every area begins with, under the names that REXX exits use. */
export const headerFields = {
  function: { suffix: "FUNC", length: 8, about: "Exit point" },
  externalName: { suffix: "XNAM", length: 8, about: "The exit's own name" },
  callOrigin: { suffix: "ORGN", length: 3, about: "Where the call comes from" },
  userid: { suffix: "USER", length: 8, about: "User" },
  zmfSubs: { suffix: "SUBS", length: 1, about: "ZMF subsystem" },
  db2Subs: { suffix: "DB2S", length: 4, about: "Db2 subsystem" },
  evSrvActive: { suffix: "EVSV", length: 1, about: "Y if the event server is active" },
  proceed: { suffix: "GO", length: 3, about: "YES to go on, NO to refuse" },
  shortMsg: { suffix: "SHRT", length: 24, about: "Short message" },
  longMsg: { suffix: "LONG", length: 512, about: "Long message" },
  cursorField: { suffix: "CURS", length: 64, about: "Field to put the cursor on" },
  dataChanged: { suffix: "CHNG", length: 3, about: "YES if the exit changed the data" },
  dataLocked: { suffix: "LOCK", length: 3, about: "YES to make the panel read-only" },
} as const;

export type HeaderName = keyof typeof headerFields;

/** The name of an area's record, with which its fields' names begin. */
export function prefixOf(area: string): string {
  return area === "PCRE" ? "PCRT" : area;
}

/** The member that an exit copies. */
export function memberOf(area: string): string {
  return `CMNCX${area.slice(0, 3)}`;
}

/** An LE name as COBOL spells it. Names are compared in this form. */
export function cobolName(name: string): string {
  return name.toUpperCase().replaceAll("_", "-");
}

/** By plain name. */
type Names = Readonly<Record<string, string>>;

export interface AreaNames {
  readonly header: Readonly<Record<HeaderName, string>>;
  /** With the user fields. */
  readonly fields: Names;
  readonly chains: Readonly<Record<string, { record: string; head: string; next: string; fields: Names }>>;
}

const longestName = 30;
const mapValues = <From, To>(
  from: Readonly<Record<string, From>>,
  to: (value: From, key: string, index: number) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(from).map(([key, value], index) => [key, to(value, key, index)]));

/** Each part's LE name if it has one, and otherwise a name made from its plain name that nothing else has. */
export function cobolNamesOf(layout: Layout): AreaNames {
  const prefix = prefixOf(layout.area);
  const chains = Object.values(layout.chains);
  const parts = [...Object.values(layout.fields), ...chains, ...chains.flatMap(({ fields }) => Object.values(fields))];
  const given = [...parts.map(({ le }) => le), ...Object.values(layout.header ?? {})];
  const taken = new Set([prefix, ...given.flatMap((le) => (le ? [cobolName(le)] : []))]);

  function choose(le: string | undefined, wanted: string): string {
    if (le) return cobolName(le);
    const cut = (suffix: string): string => wanted.slice(0, longestName - suffix.length).replace(/-+$/, "") + suffix;
    let name = cut("");
    for (let number = 2; taken.has(name); number++) name = cut(`-${number}`);
    taken.add(name);
    return name;
  }
  const fieldNames = (record: string, fields: Layout["fields"]): Names =>
    mapValues(fields, ({ le }, name) =>
      choose(le, cobolName(`${record}-${name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "-")}`)),
    );

  const header = mapValues(headerFields, ({ suffix }, name) => choose(layout.header?.[name], prefix + suffix));
  return {
    header: header as AreaNames["header"],
    fields: fieldNames(prefix, { ...layout.fields, ...userFieldsOf(layout) }),
    chains: mapValues(layout.chains, ({ le, fields }, _name, index) => {
      const record = choose(le, `${prefix}VB${index + 1}`);
      const [head, next] = [choose(undefined, `${record}P`), choose(undefined, `PTR-NEXT-${record}`)];
      return { record, head, next, fields: fieldNames(record, fields) };
    }),
  };
}
