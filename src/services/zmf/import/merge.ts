// Decides what the results of saved replies add to, or change in, the rows of one list service.
import { isDeepStrictEqual } from "node:util";
import { messageIds } from "../status.ts";
import type { Row, ServiceTable } from "../tables/service.ts";
import { readTags, tagName } from "../values.ts";
import type { RawTags } from "../xml/messages.ts";

export interface Notes {
  /** Something was imported that the user should know of. */
  warn(message: string): void;
  /** Something was not imported. */
  skip(message: string): void;
}

export class ListMerge {
  readonly table: ServiceTable;
  /** The site file's rows, and after them the new ones. */
  readonly rows: Row[];
  readonly #before: readonly Row[];
  readonly #key: readonly string[];
  readonly #indexes = new Map<string, number>();
  readonly #matched = new Set<number>();
  readonly #unknown = new Set<string>();

  constructor(table: ServiceTable, before: readonly Row[]) {
    this.table = table;
    this.rows = [...before];
    this.#before = before;
    this.#key = table.key ?? [];
    before.forEach((row, place) => this.#indexes.set(table.key ? idOf(row, this.#key) : wholeIdOf(row), place));
  }

  /** The rows that the site file lacks. */
  get added(): Row[] {
    return this.rows.slice(this.#before.length);
  }

  /** For each of the site file's rows that a result matched, its place and the tags that get a new value. */
  get matched(): { place: number; changes: Row }[] {
    return this.#before.flatMap((old, place) => {
      if (!this.#matched.has(place)) return [];
      const changes = Object.entries(this.rows[place] ?? {}).filter(([tag, now]) => !isDeepStrictEqual(old[tag], now));
      return [{ place, changes: Object.fromEntries(changes) }];
    });
  }

  /** Merges the results of one reply. `applName` is for those that do not name their application. */
  add(results: RawTags[], applName: string | undefined, notes: Notes): void {
    const rows = results.map((result, i) => {
      const named = applName && this.#key.includes("applName") && !result.applName ? { ...result, applName } : result;
      return this.#read(named, `result ${i + 1}`, notes);
    });
    const shown = this.#key.filter((tag) => rows.some((row) => row?.[tag] !== undefined));
    const absent = this.#key.filter((tag) => !shown.includes(tag));
    // An absent tag was either empty or cut by includeInResult. That matters only if an existing row matches the rest.
    const partialIds = new Set(absent.length > 0 ? this.rows.map((row) => idOf(row, shown)) : []);
    const seen = new Map<string, Row>();

    rows.forEach((row, i) => {
      if (!row) return;
      const skip = (cause: string): void => notes.skip(`result ${i + 1} was not imported: ${cause}`);
      const id = idOf(row, this.#key);
      const place = this.#indexes.get(id) ?? this.rows.length;
      const merged = { ...this.rows[place], ...row };
      const required = Object.keys(this.table.result).filter((tag) => this.table.result[tag]?.required);
      const lacking = [...required, ...this.#key.filter((tag) => tag === "applName")].filter((tag) => !merged[tag]);
      const unclear =
        absent.length > 0 && !this.#indexes.has(id) && (shown.length === 0 || partialIds.has(idOf(row, shown)));
      if (lacking.includes("applName")) skip("it does not name its application. Give that with --appl.");
      else if (lacking.length > 0) skip(`it lacks ${lacking.join(" and ")}. ${saveWhole}`);
      else if (unclear) skip(`without ${absent.join(" and ")} it cannot be told from other rows. ${saveWhole}`);
      else if (seen.has(id) && !isDeepStrictEqual(seen.get(id), row)) {
        skip(`an earlier result has the same ${this.#key.join(" and ") || "place, and the list holds only one"}.`);
      } else {
        seen.set(id, row);
        this.#indexes.set(id, place);
        this.#matched.add(place);
        this.rows[place] = merged;
      }
    });
  }

  /**
   * Merges the results of a service that has no table. Its key is not known, so only an equal row is the same row.
   * `asked` has tags of the request, for results that lack them: the same request must find these rows again.
   */
  addUntyped(results: RawTags[], asked: Row, notes: Notes): void {
    results.forEach((result, i) => {
      const row = this.#read({ ...asked, ...result }, `result ${i + 1}`, notes);
      if (!row) return;
      const place = this.#indexes.get(wholeIdOf(row)) ?? this.rows.push(row) - 1;
      this.#indexes.set(wholeIdOf(row), place);
      this.#matched.add(place);
    });
  }

  /** A result without the values that a site file would refuse. Gives nothing if one of them identifies the row. */
  #read(result: RawTags, which: string, notes: Notes): Row | undefined {
    const tags = this.table.result;
    const problems = new Map<string, string>();
    const row = readTags(tags, result, {
      handWritten: true,
      problem(path, message, id) {
        // The row that this one joins may have the required tags.
        if (path.length === 0 && id === messageIds.missing) return;
        problems.set(tagName(tags, String(path[0])) ?? String(path[0]), message);
      },
      unknown: (path, message) => {
        const id = path.filter((step) => typeof step === "string").join("/");
        if (this.table.key && !this.#unknown.has(id)) notes.warn(`${message()} It is kept as it is.`);
        this.#unknown.add(id);
        return true;
      },
    });
    const keyProblem = this.#key.map((tag) => problems.get(tag)).find(Boolean);
    if (keyProblem) {
      notes.skip(`${which} was not imported: ${keyProblem}`);
      return undefined;
    }
    for (const message of problems.values()) notes.skip(`a tag of ${which} was left out: ${message}`);
    return Object.fromEntries(Object.entries(row).filter(([tag, value]) => value !== undefined && !problems.has(tag)));
  }
}

const saveWhole = "Save the reply without includeInResult.";

function wholeIdOf(row: Row): string {
  const tags = Object.keys(row)
    .filter((tag) => row[tag] !== undefined)
    .sort();
  return JSON.stringify(tags) + idOf(row, tags);
}

function idOf(row: Row, tags: readonly string[]): string {
  return JSON.stringify(tags.map((tag) => row[tag]));
}
