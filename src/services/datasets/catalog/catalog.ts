import { plural } from "../../../common/text.ts";
import { hasWildcards, matcher } from "../../../common/wildcards.ts";
import { completeAttributes, isPartitioned, type Attributes, type Baseline } from "./attributes.ts";
import {
  deltaAttributes,
  rebuild,
  stackAfterAdding,
  stackAfterReplacing,
  withoutNewestLevel,
  type History,
} from "./baselines.ts";
import { CatalogError, MissingDataSet } from "./errors.ts";
import type { Declarations } from "./declarations.ts";
import { allocation, conflictsOf, syncWithSite, discardChanges, markChanged } from "./site-sync.ts";
import { checkDataSetName, checkMemberName, fullName } from "./names.ts";
import { fitRecords } from "./records.ts";
import { spaceOf, type Space } from "./space.ts";
import { nextStatistics, type Content, type Stamp } from "./statistics.ts";
import { Store, type Entry, type StoredDataSet } from "./store.ts";

export interface DataSet extends Attributes, Space {
  name: string;
  memberCount?: number;
  referenceDate?: string;
}

/** A member, or without `member` a sequential data set. `parseName` makes one from typed text. */
export interface Place {
  name: string;
  member?: string | undefined;
}

/**
 * The stored data sets of a project. Each method is atomic, also among processes, and refuses with a CatalogError.
 * Names are in capitals. Records are text without line ends; fixed ones come back without their padding.
 */
export class Catalog {
  readonly #store: Store;
  readonly #declarations: Declarations;
  readonly #stamp: (user: string) => Stamp;

  constructor(path: string, declarations: Declarations, stamp: (user: string) => Stamp) {
    this.#store = new Store(path);
    this.#declarations = declarations;
    this.#stamp = stamp;
    try {
      syncWithSite(this.#store, declarations);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Makes several changes as one: all are stored, or none. `work` must not be asynchronous. */
  transaction<T>(work: () => T): T {
    return this.#store.write(work);
  }

  dataSets(pattern = "*"): DataSet[] {
    const matches = matcher(pattern);
    return this.#store.dataSets("true").flatMap((stored) => (matches(stored.name) ? [describe(stored)] : []));
  }

  find(name: string): DataSet | undefined {
    const stored = this.#store.dataSet(checkDataSetName(name));
    return stored && describe(stored);
  }

  get(name: string): DataSet {
    return describe(this.#existing(name));
  }

  /** The baseline library of an application's library type. */
  findBaseline(applName: string, libType: string): DataSet | undefined {
    return this.#store.dataSets("appl_name = ? AND lib_type = ?", applName, libType).map(describe)[0];
  }

  /** The applications whose baseline or delta library has this name. */
  applicationsOf(name: string): string[] {
    const baselines = this.#store.dataSets("name = ? OR delta_lib = ?", name, name);
    return baselines.flatMap(({ attributes }) => attributes.baseline?.applName ?? []);
  }

  /** Makes an empty data set; by default, an FB 80 library. */
  allocate(name: string, attributes: Partial<Omit<Attributes, "baseline">> = {}): void {
    const { date, time } = this.#stamp("");
    const complete = completeAttributes(checkDataSetName(name), { createDate: date, createTime: time, ...attributes });
    this.transaction(() => {
      if (this.#store.dataSet(name)) throw new CatalogError("exists", `${name} already exists.`);
      this.#store.putDataSet(name, complete);
    });
  }

  /** Deletes a member, a sequential data set or an empty library. */
  delete(place: Place): void {
    const { name, member } = place;
    this.transaction(() => {
      if (member !== undefined) {
        this.read(place);
        return this.#replace(place, undefined);
      }
      const { attributes, members } = this.#existing(name);
      if (isPartitioned(attributes) && members > 0) {
        throw new CatalogError("notEmpty", `${name} still has ${plural(members, "member")}. Delete them first.`);
      }
      this.#store.removeDataSet(name);
      for (const part of [allocation, ""]) markChanged(this.#store, name, part);
    });
  }

  /** The directory, in EBCDIC order. A sequential data set that has been written has one entry, with no name. */
  members(name: string, pattern = "*"): Entry[] {
    this.#available(name);
    const matches = matcher(pattern);
    const prefix = pattern.split(/[*?]/, 1)[0];
    return this.#store.entries(name, prefix, !hasWildcards(pattern)).filter((entry) => matches(entry.name));
  }

  read(place: Place): Content {
    const { name, member = "" } = place;
    this.#dataSetFor(place);
    const content = this.#store.member(name, member);
    if (content || member === "") return content ?? { records: [] };
    throw new CatalogError("noMember", `${name} has no member ${member}.`);
  }

  /** Writes a member or a sequential data set whole. In a baseline it replaces level 0, and older levels stay. */
  write(place: Place, records: readonly string[], user: string): void {
    this.transaction(() => this.#replace(place, this.#newContent(place, records, user)));
  }

  /** Makes a library a baseline, or adds to what is known of one. The delta library is allocated if need be. */
  defineBaseline(name: string, { applName, libType, deltaLib }: Baseline): void {
    this.transaction(() => {
      const { attributes } = this.#existing(name);
      const old = attributes.baseline ?? {};
      const baseline = {
        applName: applName ?? old.applName,
        libType: libType ?? old.libType,
        deltaLib: deltaLib ?? old.deltaLib,
      };
      const refuse = (problem: string): CatalogError => new CatalogError("badAttributes", `${name}: ${problem}.`);
      if (old.deltaLib && old.deltaLib !== baseline.deltaLib) throw refuse(`its deltas are already in ${old.deltaLib}`);
      if (baseline.deltaLib === name) throw refuse("its deltas need a library of their own");
      const clash = "name <> ? AND (delta_lib = ? OR (appl_name = ? AND lib_type = ?))";
      const claims = [baseline.deltaLib, baseline.applName, baseline.libType].map((value) => value ?? null);
      const [other] = this.#store.dataSets(clash, name, ...claims);
      if (other) throw refuse(`${other.name} already has this delta library, or this application and library type`);
      if (baseline.deltaLib && !this.find(baseline.deltaLib)) {
        this.allocate(baseline.deltaLib, deltaAttributes(baseline.deltaLib, attributes));
      }
      if (JSON.stringify(baseline) === JSON.stringify(old)) return;
      this.#store.putDataSet(name, completeAttributes(name, { ...attributes, baseline }));
      markChanged(this.#store, name, allocation);
    });
  }

  /** Makes `records` level 0 of a baseline member, and each level that it had one older. */
  addLevel(place: Place, records: readonly string[], user: string): void {
    this.transaction(() => {
      this.#deltaLibOf(place);
      this.#replace(place, this.#newContent(place, records, user), stackAfterAdding);
    });
  }

  /** Undoes `addLevel`: level 1 becomes level 0 again, with its statistics. */
  removeLevel(place: Place): void {
    this.transaction(() => {
      const deltaLib = this.#deltaLibOf(place);
      const { content, stack } = withoutNewestLevel(this.#history(place, deltaLib));
      this.#put({ ...place, name: deltaLib }, stack.length > 0 ? { records: stack } : undefined);
      this.#put(place, content);
    });
  }

  /** Rebuilds a level of a baseline member, where 0 is the current one. `oldest` is the highest level that there is. */
  readLevel(place: Place, level: number, deltaLib?: string): Content & { oldest: number } {
    return this.#store.snapshot(() => {
      const own = this.#dataSetFor(place).baseline?.deltaLib;
      if (deltaLib) this.#dataSetFor({ ...place, name: deltaLib });
      const { content, oldest } = rebuild(this.#history(place, deltaLib ?? own), level);
      if (content) return { ...content, oldest };
      if (oldest === 0 || level === 0) this.read(place);
      const label = fullName(place.name, place.member);
      throw new CatalogError("noLevel", `${label} has no level ${level}; its oldest is ${oldest}.`);
    });
  }

  /** A warning for each edit of the site file that a stored change hides. */
  conflicts(name?: string): string[] {
    return conflictsOf(this.#store, name);
  }

  /** Discards the stored changes to a data set or member that the site file declares, and to its older levels. */
  reset({ name, member }: Place): void {
    this.transaction(() => discardChanges(this.#store, this.#declarations, name, member));
  }

  close(): void {
    this.#store.close();
  }

  #existing(name: string): StoredDataSet {
    const stored = this.#store.dataSet(checkDataSetName(name));
    if (stored) return stored;
    const names = this.#store.query<{ name: string }>("SELECT name FROM data_sets LIMIT 1000").map((row) => row.name);
    throw new MissingDataSet(name, names);
  }

  #available(name: string): Attributes {
    const { attributes } = this.#existing(name);
    if (attributes.dataOrg === "MIG") throw new CatalogError("wrongKind", `${name} is migrated.`);
    return attributes;
  }

  /** The data set's attributes. Throws unless a member is named for a library, and only for a library. */
  #dataSetFor({ name, member }: Place): Attributes {
    const attributes = this.#available(name);
    if (member !== undefined) checkMemberName(member);
    if (isPartitioned(attributes) === (member !== undefined)) return attributes;
    const problem = member === undefined ? `is a library; name a member, as in ${name}(MEMBER)` : "is not a library";
    throw new CatalogError("wrongKind", `${name} ${problem}.`);
  }

  #deltaLibOf(place: Place): string {
    const deltaLib = this.#dataSetFor(place).baseline?.deltaLib;
    if (deltaLib) return deltaLib;
    throw new CatalogError("wrongKind", `${place.name} has no delta library.`);
  }

  #newContent(place: Place, given: readonly string[], user: string): Content {
    const records = fitRecords(given, this.#dataSetFor(place), fullName(place.name, place.member));
    if (place.member === undefined) return { records };
    const old = this.#store.member(place.name, place.member);
    return { records, statistics: nextStatistics(old, records, this.#stamp(user)) };
  }

  #history({ name, member = "" }: Place, deltaLib = ""): History {
    const stack = this.#store.member(deltaLib, member)?.records ?? [];
    return { current: this.#store.member(name, member), stack, label: fullName(deltaLib, member) };
  }

  #replace(place: Place, content: Content | undefined, restack = stackAfterReplacing): void {
    const deltaLib = this.#dataSetFor(place).baseline?.deltaLib;
    const stack = deltaLib ? restack(this.#history(place, deltaLib), content?.records ?? []) : [];
    if (deltaLib && stack.length > 0) {
      const deltas = { ...place, name: deltaLib };
      const records = fitRecords(stack, this.#dataSetFor(deltas), fullName(deltaLib, place.member));
      if (records.some((record, i) => record !== stack[i])) {
        throw new CatalogError("badRecord", `${deltaLib} has fixed records, so it would lose trailing blanks.`);
      }
      this.#put(deltas, { records });
    }
    this.#put(place, content);
    if (deltaLib) markChanged(this.#store, deltaLib, place.member ?? "");
  }

  #put({ name, member = "" }: Place, content: Content | undefined): void {
    if (content) this.#store.putMember(name, this.#available(name), member, content);
    else this.#store.removeMember(name, member);
    this.#store.query("UPDATE data_sets SET reference_date = ? WHERE name = ?", this.#stamp("").date, name);
    markChanged(this.#store, name, member);
  }
}

function describe({ name, attributes, referenceDate, members, usage }: StoredDataSet): DataSet {
  return {
    name,
    ...attributes,
    ...spaceOf(attributes, usage),
    memberCount: isPartitioned(attributes) ? members : undefined,
    referenceDate: referenceDate ?? attributes.createDate,
  };
}
