import { wholeDigits } from "../common/dates.ts";
import { HllxError } from "../common/errors.ts";
import { callLimits } from "./limits.ts";
import { didYouMean } from "../common/suggest.ts";
import { countChars, excerpt, grouped, trimBlanks } from "../common/text.ts";
import { sameValue } from "./diff.ts";
import { formatProblem, formats } from "./formats.ts";
import type { AreaData, BlockData, FieldLayout, Layout } from "./layout.ts";
import { chainWith, findSlot, scopeOf, type ChainSlot, type Scope, type Slot } from "./names.ts";

export { resolveName } from "./names.ts";

type Path = readonly (string | number)[];

/** Data that does not fit its area's layout. */
export class DataError extends HllxError {
  /** The path to the value, with keys as the user typed them. */
  readonly path: Path;

  constructor(message: string, path: Path) {
    super("BAD_INPUT", message);
    this.path = path;
  }
}

/** Which block is being read. It is formatted only for an error. */
interface BlockRef {
  slot: ChainSlot;
  typed: string;
  index: number;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  // The tag keeps out a Map, a Date or a promise, which would otherwise read as having no fields.
  return Object.prototype.toString.call(value) === "[object Object]";
}

function kindOf(value: unknown): string {
  if (typeof value === "string") return `"${excerpt(value)}"`;
  if (typeof value === "number" || typeof value === "boolean" || value == null) return String(value);
  if (Array.isArray(value)) return "a list";
  return isRecord(value) ? "a map" : `a ${Object.prototype.toString.call(value).slice(8, -1)}`;
}

function blockLabel({ slot, index }: BlockRef): string {
  return `${slot.name} ${slot.block.slots.length === 1 ? "line" : "block"} ${index + 1}`;
}

function pathTo(key: string, at: BlockRef | undefined): Path {
  return at ? [at.typed, at.index, key] : [key];
}

function fieldError(name: string, key: string, at: BlockRef | undefined, problem: string): DataError {
  const inBlock = at && (at.slot.block.slots.length === 1 ? "" : `${name} in `) + blockLabel(at);
  return new DataError(`${inBlock ?? name} ${problem}.`, pathTo(key, at));
}

function readField(name: string, field: FieldLayout, value: unknown, key: string, at?: BlockRef): string {
  let text: string;
  if (typeof value === "string") text = trimBlanks(value);
  else if (value == null) return "";
  else if (Number.isFinite(value) || typeof value === "bigint") text = (value as number | bigint).toString();
  else throw fieldError(name, key, at, `should be text, not ${kindOf(value)}`);
  if (field.format) text = formats[field.format].read(text);
  if (text.length <= field.length || countChars(text) <= field.length) return text;
  // A code such as 1.0 cannot be meant as typed, since it does not fit.
  if (wholeDigits(text).length <= field.length) return wholeDigits(text);
  const tooLong = `has ${grouped(countChars(text))} characters; the limit is ${grouped(field.length)}`;
  throw fieldError(name, key, at, (field.format && formatProblem(field.format, text)) ?? tooLong);
}

function readChain(area: string, slot: ChainSlot, value: unknown, typed: string): BlockData[] {
  const { name, block } = slot;
  const only = block.slots.length === 1 ? block.slots[0]?.name : undefined;
  let items: unknown[];
  if (Array.isArray(value)) items = value;
  else if (value == null || value === "") items = [];
  else if (isRecord(value)) items = [value];
  else if (only && typeof value === "number") items = [value];
  else if (only && typeof value === "string") items = value.replace(/\r?\n$/, "").split(/\r\n?|\n/);
  else throw new DataError(`${name} should be a list of ${only ? "lines" : "blocks"}, not ${kindOf(value)}.`, [typed]);

  if (items.length > callLimits.chainBlocks) {
    const limit = grouped(callLimits.chainBlocks);
    throw new DataError(`${name} has ${grouped(items.length)} blocks; the limit is ${limit}.`, [typed]);
  }
  const blocks: BlockData[] = [];
  for (const at = { slot, typed, index: 0 }; at.index < items.length; at.index++) {
    const item = items[at.index];
    const record = isRecord(item) ? item : only && { [only]: item };
    if (!record) {
      const problem = `should be a map of fields, such as ${block.spellings[0]}, not ${kindOf(item)}`;
      throw new DataError(`${blockLabel(at)} ${problem}.`, [typed, at.index]);
    }
    blocks.push(readRecord(area, block, record, at) as BlockData);
  }
  return blocks;
}

function unknownName(area: string, scope: Scope, key: string, at: BlockRef | undefined): DataError {
  const owner = chainWith(scope, key);
  const hint = owner
    ? ` It belongs in a block of ${owner.name}.`
    : didYouMean(key, scope.spellings) || ` \`hllx points ${area}\` lists the fields.`;
  return new DataError(`${excerpt(key)} is not a field of ${at?.slot.name ?? area}.${hint}`, pathTo(key, at));
}

function readRecord(area: string, scope: Scope, input: Record<string, unknown>, at?: BlockRef): AreaData {
  const record: AreaData = { ...scope.blank };
  const keys = Object.keys(input);
  // Keys are unique, so a name can be given twice only when one of the two is not its plain spelling.
  let respelt: Map<Slot, string> | undefined;
  for (const key of keys) {
    const slot = findSlot(scope, key);
    if (!slot) throw unknownName(area, scope, key, at);
    const { name } = slot;
    if (key !== name) {
      const other = Object.hasOwn(input, name) ? name : respelt?.get(slot);
      if (other) throw fieldError(name, key, at, `is given twice, as ${other} and as ${key}`);
      (respelt ??= new Map()).set(slot, key);
    }
    const value = input[key];
    const read = slot.chain ? readChain(area, slot, value, key) : readField(name, slot.field, value, key, at);
    if (slot.chain || !slot.optional || read) record[name] = read;
  }
  for (const name of scope.chainNames) record[name] ||= [];
  return record;
}

function readArea(layout: Layout, input: unknown): AreaData {
  if (isRecord(input)) return readRecord(layout.area, scopeOf(layout), input);
  throw new DataError(`The data should be a map of ${layout.area} fields, not ${kindOf(input)}.`, []);
}

/** A caller's input in canonical form. It shares nothing with the input. */
export function readData(layout: Layout, input: unknown): AreaData {
  return readArea(layout, input ?? {});
}

/** Without its empty fields and chains, which are most of an area. This is what an enclave is sent. */
export function withoutEmpty(data: AreaData): AreaData {
  const kept: AreaData = {};
  for (const name in data) if (data[name]?.length) kept[name] = data[name];
  return kept;
}

/** Checks what came back from an enclave, which is not trusted to have kept to the layout. */
export function checkReturned(layout: Layout, before: AreaData, returned: unknown): AreaData {
  const after = readArea(layout, returned);
  for (const name of scopeOf(layout).readOnlyNames) {
    if (!sameValue(before[name], after[name])) {
      throw new DataError(`${name} is read-only, but the exit changed it.`, [name]);
    }
  }
  return after;
}
