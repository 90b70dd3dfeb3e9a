// FormData, by the XMLHttpRequest standard.
import { isBlob, tagged, toText } from "./body-bytes.ts";
import { Pairs } from "./body-pairs.ts";
import type { CreateGroup } from "./install.ts";

type Entry = [name: string, value: string | File];

class FormData extends Pairs<Entry[1]> {
  #entries: Entry[] = [];

  append(name: unknown, value: unknown, fileName?: unknown): void {
    this.#entries.push(entryOf(name, value, fileName));
  }

  set(name: unknown, value: unknown, fileName?: unknown): void {
    const entry = entryOf(name, value, fileName);
    const first = this.#entries.findIndex(([other]) => other === entry[0]);
    this.delete(name);
    this.#entries.splice(first < 0 ? this.#entries.length : first, 0, entry);
  }

  delete(name: unknown): void {
    const unwanted = toText(name);
    this.#entries = this.#entries.filter(([other]) => other !== unwanted);
  }

  getAll(name: unknown): Entry[1][] {
    const wanted = toText(name);
    return this.#entries.filter(([other]) => other === wanted).map(([, value]) => value);
  }

  get(name: unknown): Entry[1] | null {
    return this.getAll(name)[0] ?? null;
  }

  has(name: unknown): boolean {
    return this.get(name) !== null;
  }

  *entries(): Generator<Entry, void> {
    for (let at = 0, entry; (entry = this.#entries[at]); at++) yield [...entry];
  }
}

function entryOf(name: unknown, value: unknown, fileName: unknown): Entry {
  if (!isBlob(value)) {
    if (fileName !== undefined) throw new TypeError("Only a Blob can have a file name in a FormData.");
    return [toText(name), toText(value)];
  }
  if (fileName === undefined && value instanceof File) return [toText(name), value];
  const { type, lastModified } = value as Partial<File>;
  return [toText(name), new File([value], toText(fileName ?? "blob"), { type, lastModified })];
}

export const create: CreateGroup = () => tagged({ FormData });
