// Changes a YAML file by splicing its text. Writing the parsed document out again would reformat all of it.
import { isAlias, isCollection, isMap, isNode, isPair, isScalar, isSeq, type Pair, type YAMLMap } from "yaml";
import { expanded } from "./yaml-compact.ts";
import { YamlFile, type ValuePath } from "./yaml-file.ts";
import { blockMap, inline, isRow, items, pairs, type Row } from "./yaml-text.ts";

export class YamlEditor {
  readonly file: YamlFile;
  readonly #text: string;
  readonly #json: boolean;
  readonly #edits: { from: number; to: number; text: string }[] = [];
  #tail = "";

  constructor(text: string, label: string) {
    this.file = new YamlFile(text, label, "BAD_CONFIG", { compact: true });
    this.#text = text;
    this.#json = isMap(this.file.document.contents) && this.file.document.contents.flow === true;
  }

  /** The text with every change so far. */
  get text(): string {
    let copied = 0;
    const pieces = this.#edits
      .toSorted((a, b) => a.from - b.from)
      .map(({ from, to, text }) => {
        const piece = this.#text.slice(copied, from) + text;
        copied = to;
        return piece;
      });
    const text = pieces.join("") + this.#text.slice(copied);
    return this.#tail ? `${text.replace(/\n?$/, "\n")}${this.#tail}` : text;
  }

  /** Gives values to some keys of the map at `path`. */
  set(path: ValuePath, values: Row): void {
    const map = expanded(this.file.document.getIn(path, true));
    if (!isMap(map)) throw this.#cannotEdit(path);
    const added: Row = {};
    for (const [name, value] of Object.entries(values)) {
      const pair = pairOf(map, name);
      if (pair && value !== undefined) this.#replaceValue(pair, ` ${inline(value, this.#json)}`);
      else added[name] = value;
    }
    const texts = pairs(added, this.#json);
    if (map.flow) this.#addInFlow(map, texts);
    else this.#insert(this.#lineEnd(map), texts.map((pair) => `\n${this.#indentOf(map)}${pair}`).join(""));
  }

  /** Lays values over the file at every depth, adding the maps that it lacks. Keys match in any letter case. */
  merge(values: Row): void {
    const root = this.file.document.contents;
    if (isMap(root)) this.#mergeInto(expanded(root) as YAMLMap, values, []);
    else this.#tail += `${blockMap(values, "").slice(1)}\n`;
  }

  #mergeInto(map: YAMLMap, values: Row, path: ValuePath): void {
    const added: Row = {};
    for (const [name, value] of Object.entries(values)) {
      const pair = pairInAnyCase(map, name);
      const old = expanded(pair?.value);
      if (!pair || value === undefined) added[name] = value;
      else if (isAlias(old)) throw this.#cannotEdit([...path, name]);
      else if (isRow(value) && isMap(old) && old.items.length > 0) this.#mergeInto(old, value, [...path, name]);
      else if (isRow(value) && !map.flow && Object.values(value).some(isRow)) {
        this.#replaceValue(pair, "");
        this.#insert(this.#lineEnd(pair), blockMap(value, `${this.#indentOf(map)}  `));
      } else this.#replaceValue(pair, ` ${inline(value, this.#json)}`);
    }
    if (map.flow) this.#addInFlow(map, pairs(added, this.#json));
    else this.#insert(this.#lineEnd(map), blockMap(added, this.#indentOf(map)));
  }

  /** Removes a key and its value, but no comment beside them. It must be this editor's only change. */
  remove(path: readonly string[]): void {
    let [map, pair]: [unknown, Pair | undefined] = [undefined, undefined];
    for (const name of path) {
      map = expanded(pair ? pair.value : this.file.document.contents);
      pair = isMap(map) ? pairInAnyCase(map, name) : undefined;
      if (!pair) throw this.#cannotEdit(path);
    }
    const [from, to] = [startOf(pair), this.#endOf(pair)];
    const [before, after] = [this.#text.slice(0, from), this.#text.slice(to)];
    const comma = /^\s*, */.exec(after)?.[0].length ?? 0;
    const rest = comma || (/^ */.exec(after)?.[0].length ?? 0);
    const endsLine = /^(?:\n|$)/.test(after.slice(rest));
    const lead = isMap(map) && map.flow && !comma ? /,\s*$/.exec(before) : endsLine ? /\n *$/.exec(before) : null;
    this.#edits.push({ from: lead?.index ?? from, to: to + rest, text: "" });
  }

  /** Adds rows to the list under a top-level name, which need not exist yet. */
  append(name: string, rows: Row[]): void {
    const root = this.file.document.contents;
    const pair = isMap(root) ? pairOf(root, name) : undefined;
    const list = pair?.value;
    if (isSeq(list) && list.items.length > 0) {
      const flowItems = (): string[] => rows.map((row) => inline(row, this.#json));
      if (list.flow) this.#addInFlow(list, flowItems());
      else this.#insert(this.#lineEnd(list), items(rows, this.#indentOf(list)));
    } else if (this.#json) this.set([], { [name]: rows });
    else if (pair) {
      this.#replaceValue(pair, "");
      this.#insert(this.#lineEnd(pair), items(rows, `${this.#indentOf(root)}  `));
    } else {
      const indent = isMap(root) ? this.#indentOf(root) : "";
      this.#tail += `\n${indent}${name}:${items(rows, `${indent}  `)}\n`;
    }
  }

  /** Makes a list of one out of a lone row under a top-level name. */
  wrapInList(name: string): void {
    const row = this.file.document.get(name, true);
    if (!isMap(row)) throw this.#cannotEdit([name]);
    const [from, to] = [startOf(row), this.#endOf(row)];
    const text = this.#text.slice(from, to);
    this.#edits.push({ from, to, text: row.flow ? `[${text}]` : `- ${text.replace(/\n(?=.)/g, "\n  ")}` });
  }

  #cannotEdit(path: ValuePath): Error {
    return this.file.error({ path, message: "this cannot be changed in place. Write it out in full, with no alias." });
  }

  #replaceValue(pair: Pair, text: string): void {
    this.#edits.push({ from: this.#afterColon(pair), to: this.#endOf(pair), text });
  }

  #addInFlow(collection: { items: unknown[] }, texts: string[]): void {
    const last = collection.items.at(-1);
    const at = last ? this.#endOf(last) : startOf(collection) + 1;
    const ownLine = last && this.#text.slice(startOf(collection), startOf(last)).includes("\n");
    const gap = ownLine ? `\n${this.#indentOf(last)}` : " ";
    for (const [i, text] of texts.entries()) {
      const first = !last && i === 0 && !this.#edits.some(({ from }) => from === at);
      this.#insert(at, first ? text : `,${gap}${text}`);
    }
  }

  #insert(at: number, text: string): void {
    if (text) this.#edits.push({ from: at, to: at, text });
  }

  #afterColon({ key }: Pair): number {
    return this.#text.indexOf(":", this.#endOf(key)) + 1;
  }

  /** Where a node's own text ends, before any comment or blank line. */
  #endOf(node: unknown): number {
    if (isPair(node)) {
      const isBlank = !node.value || (isScalar(node.value) && node.value.range?.[0] === node.value.range?.[1]);
      return isBlank ? this.#afterColon(node) : this.#endOf(node.value);
    }
    if (isCollection(node) && !node.flow) return this.#endOf((expanded(node) as typeof node).items.at(-1));
    let end = isNode(node) ? (node.range?.[1] ?? 0) : 0;
    while (this.#text[end - 1] === "\n") end--;
    return end;
  }

  #lineEnd(node: unknown): number {
    const end = this.#text.indexOf("\n", this.#endOf(node));
    return end < 0 ? this.#text.length : end;
  }

  #indentOf(node: unknown): string {
    const start = startOf(node);
    return " ".repeat(start - this.#text.lastIndexOf("\n", start) - 1);
  }
}

function startOf(node: unknown): number {
  if (isPair(node)) return startOf(node.key);
  return isNode(node) ? (node.range?.[0] ?? 0) : 0;
}

function pairInAnyCase(map: YAMLMap, name: string): Pair | undefined {
  return map.items.find(({ key }) => isScalar(key) && String(key.value).toLowerCase() === name.toLowerCase());
}

function pairOf(map: YAMLMap, name: string): Pair | undefined {
  return map.items.find(({ key }) => isScalar(key) && key.value === name);
}
