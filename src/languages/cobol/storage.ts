// A call's data as the records that an exit is passed, and those records as data again.
import type { Item, RecordStorage } from "../../areas/copybook/index.ts";
import type { BlockData, FieldLayout } from "../../areas/layout.ts";
import { excerpt } from "../../common/text.ts";
import { CallFailure } from "./driver/messages.ts";
import {
  decodeNumber,
  encodeNumber,
  isNumeric,
  sizeOf,
  substitute,
  toHex,
  unpadded,
  type Alphabet,
} from "./storage-items.ts";

const blankRecords = new WeakMap<Item, Buffer>();

/** As INITIALIZE would leave it: blanks, zeros and null pointers. */
function blankRecord(record: Item): Buffer {
  const known = blankRecords.get(record);
  if (known) return known;
  const bytes = Buffer.alloc(record.size, " ");
  function initialize(item: Item, shift: number): void {
    if (item.redefines !== undefined && item !== record) return;
    const one = { ...item, occurs: undefined };
    for (let index = 0; index < (item.occurs ?? 1); index++) {
      const moved = shift + index * item.size;
      const at = item.offset + moved;
      if (item.usage === "group") for (const child of item.children) initialize(child, moved);
      else if (isNumeric(one)) bytes.write(encodeNumber(one, "") ?? "", at, "latin1");
      else if (item.usage !== "text") bytes.fill(0, at, at + item.size);
    }
  }
  initialize(record, 0);
  blankRecords.set(record, bytes);
  return bytes;
}

/** The named items that could hold a field, but are none of the layout's. */
export function unmatchedItems({ others }: RecordStorage): Item[] {
  return others.filter((item) => item.name !== "FILLER" && (item.usage === "text" || isNumeric(item)));
}

export type Values = Iterable<readonly [item: Item | undefined, value: string]>;

export function valuesOf({ fields }: RecordStorage, data: Readonly<Record<string, unknown>>): Values {
  return Object.entries(data).flatMap(([name, value]) =>
    typeof value === "string" && Object.hasOwn(fields, name) ? [[fields[name], value] as const] : [],
  );
}

export function writeRecord(record: Item, values: Values, alphabet: Alphabet): string {
  const bytes = Buffer.from(blankRecord(record));
  for (const [item, value] of values) {
    if (!item || value === "") continue;
    const encoded = isNumeric(item) ? encodeNumber(item, value) : alphabet.encode(value);
    if (encoded === undefined || encoded.length > sizeOf(item)) {
      const problem = `"${excerpt(value)}" does not fit ${item.name}, at line ${item.line} of the copybook.`;
      throw new CallFailure("BAD_DATA", `${problem} The exit was not called.`);
    }
    bytes.write(encoded.padEnd(sizeOf(item)), item.offset, "latin1");
  }
  return bytes.toString("latin1");
}

export function bytesOf(item: Item, record: string): string {
  return record.slice(item.offset, item.offset + sizeOf(item));
}

export function readItem(item: Item, record: string, alphabet: Alphabet, field?: FieldLayout): string {
  const bytes = bytesOf(item, record);
  if (!isNumeric(item)) return alphabet.decode(unpadded(bytes));
  const number = decodeNumber(item, bytes);
  if (number === undefined) {
    throw new CallFailure("BAD_DATA", `${item.name} holds X'${toHex(bytes).toUpperCase()}', which is not a number.`);
  }
  if (field?.format === "number" || !/^\d+$/.test(number)) return number;
  if (field?.format === "date" && number === "0") return "";
  // A date, a time or a code keeps its leading zeros.
  return field?.format || (item.usage === "zoned" && !item.signed)
    ? number.padStart(field?.format ? field.length : item.digits, "0")
    : number;
}

/** As `readItem`, for a value that will be stored. */
export function readField(item: Item, record: string, alphabet: Alphabet, field?: FieldLayout): string {
  const value = readItem(item, record, alphabet, field);
  if (!value.includes(substitute)) return value;
  const cause = "A COBOL exit can carry 32 different characters from outside Latin-1 in one call.";
  throw new CallFailure("BAD_DATA", `${item.name} was changed, and has a character that was lost. ${cause}`);
}

/** The bytes of a block's fields, by which a block that was only moved or copied is known again. */
export function contentOf({ fields }: RecordStorage, block: string): string {
  return Object.values(fields)
    .map((item) => bytesOf(item, block))
    .join("");
}

export function readBlock(
  { fields }: RecordStorage,
  block: string,
  alphabet: Alphabet,
  layouts: Readonly<Record<string, FieldLayout>>,
): BlockData {
  const entries = Object.entries(fields).map(([name, item]) => [name, readField(item, block, alphabet, layouts[name])]);
  return Object.fromEntries(entries) as BlockData;
}
