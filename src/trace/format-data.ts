import { type Change, diffData } from "../areas/diff.ts";
import type { AreaData, BlockData, ChainLayout, FieldLayout, Layout } from "../areas/layout.ts";
import { userFieldsOf } from "../areas/user-fields.ts";
import { plural } from "../common/text.ts";

type Mark = " " | "*" | "+" | "-";

const labelOf = (name: string, { le }: { le?: string }): string => (le ? `${name} (${le})` : name);

const foldColumns = 110;

type Fields = readonly (readonly [name: string, field: FieldLayout])[];

const knownFields = new WeakMap<Layout, Fields>();

/** Listed once for each layout, since there are up to 128 user fields and every traced call needs the list. */
function allFields(layout: Layout): Fields {
  let fields = knownFields.get(layout);
  if (!fields) knownFields.set(layout, (fields = Object.entries({ ...layout.fields, ...userFieldsOf(layout) })));
  return fields;
}

/** An area field by field and block by block, with the names of the empty ones at the end. Empty user fields are left out. */
export function formatData(layout: Layout, data: AreaData): string[] {
  const lines = formatFields(allFields(layout), data).map(([mark, text]) => `  ${mark} ${text}`);
  const empty = Object.keys(layout.fields).filter((name) => !data[name]);
  for (const [name, chain] of Object.entries(layout.chains)) {
    const blocks = data[name] as BlockData[];
    if (blocks.length === 0) empty.push(name);
    else for (const line of formatChain(name, chain, blocks, [])) lines.push(line);
  }
  return lines.concat(foldEmpty(empty));
}

/** Only the fields that differ from `before`, and the whole of each chain that does. */
export function formatChanges(layout: Layout, data: AreaData, before: AreaData): string[] {
  const changes = diffData(before, data);
  const fields = allFields(layout).filter(([name]) => data[name] !== before[name]);
  const chains = Object.entries(layout.chains).flatMap(([name, chain]) => {
    const own = changes.filter((change) => change.name === name);
    return own.length > 0 ? formatChain(name, chain, data[name] as BlockData[], own) : [];
  });
  return formatFields(fields, data, before)
    .map(([mark, text]) => `  ${mark} ${text}`)
    .concat(chains);
}

function foldEmpty(names: readonly string[]): string[] {
  const start = "    empty:";
  const lines: string[] = [];
  let line = start;
  for (const name of names) {
    if (line.length + name.length >= foldColumns) {
      lines.push(line);
      line = " ".repeat(start.length);
    }
    line += ` ${name}`;
  }
  return names.length > 0 ? [...lines, line] : [];
}

function formatChain(name: string, chain: ChainLayout, blocks: readonly BlockData[], changes: Change[]): string[] {
  const heading = `  ${changes.length > 0 ? "*" : " "} ${labelOf(name, chain)}: ${plural(blocks.length, "block")}`;
  return [heading].concat(formatBlocks(chain, blocks, changes));
}

/** The fields that have a value, or had one. */
function formatFields(fields: Fields, values: AreaData, before = values): [Mark, string][] {
  const labels = fields
    .filter(([name]) => values[name] || before[name])
    .map(([name, field]) => [name, labelOf(name, field)] as const);
  const width = Math.max(0, ...labels.map(([, label]) => label.length));
  return labels.map(([name, label]) => {
    const text = `${label.padEnd(width)}  ${JSON.stringify(values[name] ?? "")}`;
    return values[name] === before[name] ? [" ", text] : ["*", `${text}  was ${JSON.stringify(before[name] ?? "")}`];
  });
}

/** The blocks in order, with each one that was removed shown where it stood. */
function formatBlocks(chain: ChainLayout, blocks: readonly BlockData[], changes: readonly Change[]): string[] {
  const removed = new Map(changes.flatMap((change) => (change.kind === "removed" ? [[change.index, change]] : [])));
  const changed = new Map(
    changes.flatMap((change) => (change.kind === "added" || change.kind === "changed" ? [[change.index, change]] : [])),
  );
  const lines: string[] = [];
  let oldIndex = 0;

  function show(number: string, block: BlockData, blockMark?: Mark, before?: BlockData): void {
    const fields = formatFields(Object.entries(chain.fields), block, before);
    if (fields.length === 0) fields.push([" ", "empty"]);
    fields.forEach(([mark, text], i) => {
      lines.push(`  ${blockMark ?? mark} ${(i === 0 ? number : "").padStart(5)}  ${text}`);
    });
  }
  function showRemoved(): void {
    for (let gone; (gone = removed.get(oldIndex)); oldIndex++) show(`(${oldIndex + 1})`, gone.before, "-");
  }

  blocks.forEach((block, index) => {
    showRemoved();
    const change = changed.get(index);
    if (change?.kind === "added") {
      show(String(index + 1), block, "+");
    } else {
      show(String(index + 1), block, undefined, change?.before);
      oldIndex++;
    }
  });
  showRemoved();
  return lines;
}
