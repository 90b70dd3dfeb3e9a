// Compares a site's copybook with an area's layout: what to write to hllx.yaml, and what to tell the user.
import { headerFields, prefixOf, type Item, type RecordStorage, type Storage } from "../../../areas/copybook/index.ts";
import { layoutRows } from "../../../areas/describe.ts";
import { longestField, namePattern, reservedNames } from "../../../areas/extend.ts";
import type { FieldLayout, Layout } from "../../../areas/layout.ts";
import { builtInLayouts, type Area } from "../../../areas/layouts.ts";
import { userFieldsOf } from "../../../areas/user-fields.ts";
import { grouped } from "../../../common/text.ts";
import type { Row } from "../../../common/yaml-text.ts";
import { chainEntry, fieldEntry, leNameOf, sameName, wholeField } from "./entries.ts";

interface Place {
  /** The name in the copybook. */
  theirs: string;
  line: number;
}

/** `ours` is a field, a chain or `chain.field`. */
export interface Findings {
  matched: (Place & { ours: string })[];
  resized: (Place & { ours: string; from: number; to: number })[];
  /** A chain has no length. */
  added: (Place & { ours: string; length?: number })[];
  leftOut: (Place & { reason: string })[];
  /** What the layout has and the copybook lacks. */
  missing: string[];
}

/** The field that holds every value of an item, or why none can. */
function shapeOf(item: Item): Pick<FieldLayout, "length" | "format"> | string {
  const { usage, size, digits, scale, signed } = item;
  if (usage === "pointer") return "it is a pointer that leads to no record of the copybook";
  if (usage === "float" || usage === "other") return "only text and decimal or binary numbers can be fields";
  if (usage === "text" || usage === "group") {
    return size > longestField ? `a field has at most ${grouped(longestField)} characters` : { length: size };
  }
  // A binary item can hold more digits than its picture has.
  const most = usage === "binary" || usage === "native" ? String(2n ** BigInt(size * 8)).length : digits;
  const length = Math.max(most - Math.min(scale, 0), scale + 1) + Number(signed) + Number(scale > 0);
  return signed || scale > 0 ? { length } : { length, format: "number" };
}

export function planImport(layout: Layout, storage: Storage): { entries: Row; findings: Findings } {
  const findings: Findings = { matched: [], resized: [], added: [], leftOut: [], missing: [] };
  const placeOf = ({ name, line }: Item): Place => ({ theirs: name, line });
  const leaveOut = (item: Item, reason: string): void => void findings.leftOut.push({ ...placeOf(item), reason });
  const builtIn = builtInLayouts[layout.area as Area];
  const userFields = userFieldsOf(layout);
  const claimName = newNamer(layout, storage);

  /** The entry for an item that the layout lacks, under a new name. */
  function addField(item: Item, fields: Row, chain: string): void {
    const shape = shapeOf(item);
    if (typeof shape === "string") return leaveOut(item, shape);
    const named = claimName(item.name, chain);
    if (typeof named === "string") return leaveOut(item, named);
    fields[named.name] = wholeField({ ...shape, le: named.le, about: item.comment ?? "" });
    findings.added.push({
      ...placeOf(item),
      ours: chain ? `${chain}.${named.name}` : named.name,
      length: shape.length,
    });
  }

  function planRecord(record: Pick<RecordStorage, "fields" | "others">, known: Layout["fields"], chain = ""): Row {
    const fields: Row = {};
    const found = { ...record.fields };
    let others = record.others.filter(({ name }) => name !== "FILLER");
    const [line, ...more] = Object.keys(builtIn.chains[chain]?.fields ?? {});
    const isLines = line !== undefined && more.length === 0;
    const [only, ...rest] = others.filter(({ usage }) => usage === "text");
    // One field on each side leaves no doubt.
    const lone = isLines && !found[line] && !known[line]?.le && rest.length === 0 ? only : undefined;
    if (lone && line) [found[line], others] = [lone, others.filter((item) => item !== lone)];

    for (const [name, field] of Object.entries(chain ? known : { ...known, ...userFields })) {
      const [item, ours, isUser] = [found[name], chain ? `${chain}.${name}` : name, !Object.hasOwn(known, name)];
      const shape = item && shapeOf(item);
      if (!item || !shape) {
        if (!isUser) findings.missing.push(ours);
      } else if (typeof shape === "string") leaveOut(item, shape);
      else {
        const { length } = shape;
        const le = item === lone ? leNameOf(item.name) : undefined;
        findings.matched.push({ ...placeOf(item), ours });
        if (length !== field.length) findings.resized.push({ ...placeOf(item), ours, from: field.length, to: length });
        if (le ?? length !== field.length)
          fields[name] = fieldEntry(field, { length, ...(le && { le }) }, field.later ?? isUser);
      }
    }
    for (const item of others) {
      if (isLines) leaveOut(item, `${chain} is a chain of lines, and has only ${chain}.${line}`);
      else addField(item, fields, chain);
    }
    return fields;
  }

  const header: Partial<Record<string, Item>> = storage.header;
  for (const name of Object.keys(headerFields)) {
    const item = header[name];
    if (item) findings.matched.push({ ...placeOf(item), ours: name });
    else findings.missing.push(name);
  }
  const fields = planRecord(storage, layout.fields);
  const chains: Row = {};
  const unknown: RecordStorage[] = [...storage.otherChains];
  for (const [name, chain] of Object.entries(layout.chains)) {
    const block = storage.chains[name];
    // The number in a name such as PCRTVB2 is our own choice, so alone it is no evidence.
    const isOurs = block && (chain.le ?? (sameName(name, block.record.name) || Object.keys(block.fields).length > 0));
    if (!isOurs) {
      findings.missing.push(name);
      if (block) unknown.push(block);
      continue;
    }
    findings.matched.push({ ...placeOf(block.record), ours: name });
    const changed = planRecord(block, chain.fields, name);
    if (Object.keys(changed).length > 0) chains[name] = chainEntry(chain, changed);
  }
  for (const { record, others } of unknown.sort((a, b) => a.record.line - b.record.line)) {
    const named = claimName(record.name, "");
    if (typeof named === "string") {
      leaveOut(record, named);
      continue;
    }
    const index = findings.added.length;
    const added = planRecord({ fields: {}, others }, {}, named.name);
    if (Object.keys(added).length === 0) leaveOut(record, "it has no field that hllx can hold");
    else {
      chains[named.name] = { le: named.le, fields: added };
      findings.added.splice(index, 0, { ...placeOf(record), ours: named.name });
    }
  }
  for (const record of storage.otherRecords) leaveOut(record, `no pointer in ${storage.record.name} leads to it`);
  const entries = Object.entries({ fields, chains }).filter(([, row]) => Object.keys(row).length > 0);
  return { entries: Object.fromEntries(entries), findings };
}

/** The names for an item in a chain's block, or outside any chain for "". A string is the reason that it can have none. */
type Namer = (cobolName: string, chain: string) => { name: string; le?: string } | string;

/** Names new fields and chains: PCRT-COST-CENTER becomes costCenter, with the LE name PCRT_COST_CENTER. */
function newNamer(layout: Layout, storage: Storage): Namer {
  const lower = (names: (string | undefined)[]): string[] => names.flatMap((name) => (name ? name.toLowerCase() : []));
  const rows = layoutRows(layout);
  const inUse = new Set(
    lower([
      ...reservedNames,
      ...Object.values(layout.header ?? {}),
      ...Object.keys(userFieldsOf(layout)),
      ...rows.flatMap(({ name, le, chain }) => [chain ? `${chain}.${name}` : name, le]),
    ]),
  );
  const records = [storage, ...Object.values(storage.chains), ...storage.otherChains];
  const theirs = new Set(
    lower(records.flatMap(({ record, others }) => [record, ...others].map(({ name }) => leNameOf(name)))),
  );
  const prefix = new RegExp(`^${prefixOf(layout.area)}(?:VB\\d+_|_)?(?=[A-Z])`);

  return (cobolName, chain) => {
    const le = leNameOf(cobolName);
    const scoped = (name: string): string => (chain ? `${chain}.${name}` : name).toLowerCase();
    if (!namePattern.test(le)) return "a name must begin with a letter, and have only letters, digits and hyphens";
    if (inUse.has(le.toLowerCase()) || inUse.has(scoped(le))) return "its name is reserved, or another field has it";
    const stem = le
      .replace(prefix, "")
      .toLowerCase()
      .replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());
    const isTaken = (name: string): boolean =>
      inUse.has(scoped(name)) ||
      inUse.has(name.toLowerCase()) ||
      (theirs.has(name.toLowerCase()) && !sameName(name, le));
    let name = stem;
    for (let number = 2; isTaken(name); number++) name = `${stem}${number}`;
    inUse.add(le.toLowerCase()).add(scoped(name));
    return sameName(name, le) ? { name } : { name, le };
  };
}
