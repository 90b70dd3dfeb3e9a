// Updates the store from the site file. Each member and each allocation follows the file until it is changed
// or deleted in the store. From then on the store wins, and a later edit of the file is reported as a conflict.
import { createHash } from "node:crypto";
import { isPartitioned, type Attributes } from "./attributes.ts";
import type { Declarations } from "./declarations.ts";
import { CatalogError } from "./errors.ts";
import { fullName } from "./names.ts";
import { fitRecords } from "./records.ts";
import type { Content } from "./statistics.ts";
import type { Store } from "./store.ts";

/** The part of a data set that is not a member. */
export const allocation = "*";

interface DeclarationRow {
  data_set: string;
  part: string;
  digest: string;
  state: "follows" | "changed" | "conflict";
}

export function markChanged(store: Store, name: string, part: string): void {
  const sql = "UPDATE declarations SET state = 'changed' WHERE data_set = ? AND part = ? AND state = 'follows'";
  store.query(sql, name, part);
}

export function conflictsOf(store: Store, name?: string): string[] {
  const sql = "SELECT data_set, part FROM declarations INDEXED BY conflicts WHERE state = 'conflict'";
  const rows = name
    ? store.query<DeclarationRow>(`${sql} AND data_set = ? LIMIT 20`, name)
    : store.query<DeclarationRow>(`${sql} LIMIT 20`);
  return rows.map(({ data_set, part }) => {
    const label = fullName(data_set, part === allocation ? "" : part);
    const what = part === allocation ? `allocation of ${label}` : label;
    return `The site file's ${what} is hidden by a stored change. \`hllx dataset reset '${label}'\` gives that change up.`;
  });
}

export function syncWithSite(store: Store, declarations: Declarations): void {
  const stored = store.query<{ fingerprint: string }>("SELECT fingerprint FROM site")[0]?.fingerprint ?? "";
  if (stored === declarations.synced) return;
  const fingerprint = declarations.fingerprint();
  if (stored === fingerprint) return;
  const declared = declarations.read();
  store.write(() => {
    const rows = store.query<DeclarationRow>("SELECT * FROM declarations");
    const known = new Map(rows.map((row) => [fullName(row.data_set, row.part), row]));
    const isDeclared = ({ data_set, part }: DeclarationRow): boolean =>
      part === allocation ? declared.has(data_set) : declared.get(data_set)?.members.has(part) === true;
    const dropped = rows.filter((row) => !isDeclared(row));
    for (const { data_set, part, state } of dropped) {
      if (state === "follows" && part !== allocation) store.removeMember(data_set, part);
      store.query("DELETE FROM declarations WHERE data_set = ? AND part = ?", data_set, part);
    }
    for (const { data_set, part, state } of dropped) {
      if (state === "follows" && part === allocation && !store.dataSet(data_set)?.members)
        store.removeDataSet(data_set);
    }

    for (const [name, { attributes, members }] of declared) {
      const follow = (part: string, value: unknown, exists: () => unknown, apply: () => boolean): void => {
        const digest = createHash("sha256").update(JSON.stringify(value)).digest("base64");
        const old = known.get(fullName(name, part));
        if (old?.digest === digest) return;
        const applied = (old ? old.state === "follows" : !exists()) && apply();
        const sql = "INSERT OR REPLACE INTO declarations VALUES (?, ?, ?, ?)";
        store.query(sql, name, part, digest, applied ? "follows" : "conflict");
      };
      const replaced = (member: string): boolean => known.get(fullName(name, member))?.state === "follows";
      follow(
        allocation,
        attributes,
        () => store.dataSet(name),
        () => reallocate(store, name, attributes, members, replaced),
      );
      const actual = store.dataSet(name)?.attributes;
      for (const [member, content] of members) {
        follow(
          member,
          content,
          () => store.member(name, member),
          () => {
            if (!actual || !fits(actual, member, content)) return false;
            store.putMember(name, actual, member, content);
            return true;
          },
        );
      }
    }
    store.query("UPDATE site SET fingerprint = ?", fingerprint);
  });
}

function fits(attributes: Attributes, member: string, { records }: Content): boolean {
  if (isPartitioned(attributes) === (member === "")) return false;
  try {
    return fitRecords(records, attributes, member).every((record, i) => record === records[i]);
  } catch (error) {
    if (error instanceof CatalogError) return false;
    throw error;
  }
}

/** Changes an allocation, unless what is stored would not fit it. Stores the members again to recompute their space. */
function reallocate(
  store: Store,
  name: string,
  attributes: Attributes,
  declared: ReadonlyMap<string, Content>,
  follows: (member: string) => boolean,
): boolean {
  const members = store.entries(name).flatMap(({ name: member }) => {
    const content = follows(member) ? declared.get(member) : store.member(name, member);
    return content ? [{ member, content }] : [];
  });
  if (!members.every(({ member, content }) => fits(attributes, member, content))) return false;
  store.putDataSet(name, attributes);
  for (const { member, content } of members) store.putMember(name, attributes, member, content);
  return true;
}

export function discardChanges(store: Store, declarations: Declarations, name: string, member?: string): void {
  // Deltas fit only the baseline member that they were made from, so the two are reset together.
  const [base] = store.dataSets("delta_lib = ?", name);
  if (base && member !== undefined) name = base.name;
  const sql = "SELECT part FROM declarations WHERE data_set = ? AND part = coalesce(?, part)";
  const parts = store.query<DeclarationRow>(sql, name, member ?? null).map(({ part }) => part);
  if (parts.length === 0) {
    throw new CatalogError("noDataSet", `The site file does not declare ${fullName(name, member)}.`);
  }
  const deltaLib = store.dataSet(name)?.attributes.baseline?.deltaLib;
  const forget = "UPDATE declarations SET state = 'follows', digest = '' WHERE data_set = ? AND part = ?";
  for (const part of member === undefined || store.dataSet(name) ? parts : [allocation, ...parts]) {
    store.query(forget, name, part);
    if (!deltaLib || part === allocation) continue;
    store.removeMember(deltaLib, part);
    store.query(forget, deltaLib, part);
  }
  store.query("UPDATE site SET fingerprint = ''");
  syncWithSite(store, declarations);
}
