import type { Row } from "./tables/service.ts";
import { hasWildcards, matcher } from "../../common/wildcards.ts";

/** A pattern for each of some tags. An absent pattern matches every row. */
export type Filters<R> = { readonly [Name in keyof R]?: string | undefined };

/** The rows of one list service. */
export type RowList<R extends object = Row> = Pick<Rows<R>, "all" | "select">;

/** Rows that never change, with an index for each tag that is looked up by an exact value. */
export class Rows<R extends object = Row> {
  readonly all: readonly R[];
  readonly #indexes = new Map<keyof R, Map<unknown, R[]>>();

  constructor(all: readonly R[]) {
    this.all = all;
  }

  /** The rows that match every filter, in their own order. */
  select(filters: Filters<R> = {}): R[] {
    const tests: ((row: R) => boolean)[] = [];
    let candidates = this.all;
    for (const name of Object.keys(filters) as (keyof R)[]) {
      const pattern = filters[name];
      if (!pattern) continue;
      const matches = matcher(pattern);
      tests.push((row) => matches(typeof row[name] === "string" ? row[name] : ""));
      const indexed = hasWildcards(pattern) ? candidates : (this.#index(name).get(pattern) ?? []);
      if (indexed.length < candidates.length) candidates = indexed;
    }
    return candidates.filter((row) => tests.every((test) => test(row)));
  }

  #index(name: keyof R): Map<unknown, R[]> {
    const index = this.#indexes.get(name) ?? Map.groupBy<unknown, R>(this.all, (row) => row[name]);
    this.#indexes.set(name, index);
    return index;
  }
}
