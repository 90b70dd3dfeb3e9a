import type { AreaData, BlockData } from "../../areas/layout.ts";
import { Chain } from "./chain.ts";
import { badData, checkedProxy, fieldValue, unknownField } from "./fields.ts";
import { createLinks } from "./links.ts";
import type { ChainShape, Shape } from "./shape.ts";

/** A chain stays a list of blocks until the exit first looks at it. */
type Values = Record<string, string | BlockData[] | Chain>;

const { isArray } = Array;
const { create, getOwnPropertyDescriptor, hasOwn, keys } = Object;

/** The data of one call. */
export interface DataArea {
  /** All that the exit sees: a proxy that checks each assignment as it is made. */
  readonly data: object;
  /** The fields and chains that are not empty, or undefined when the exit assigned nothing. Throws if a chain never ends. */
  returned(): AreaData | undefined;
}

/** Keeps and changes the blocks of `input`, which may omit what is empty. `onLateChange` is called for a change that is made after the data was passed back. */
export function createArea(shape: Shape, input: AreaData, onLateChange: () => void): DataArea {
  const { fields, chains } = shape;
  const values: Values = shape.complete(input);
  let touched = false;
  let passedBack = false;

  function touch(): void {
    touched = true;
    if (passedBack) onLateChange();
  }

  /** The plain name of a field or chain. */
  function nameOf(key: string | symbol): string | undefined {
    return hasOwn(values, key) ? (key as string) : (fields[key] ?? chains[key] ?? shape.userField(key))?.name;
  }

  function read(key: string | symbol): unknown {
    const name = nameOf(key);
    if (name === undefined) return values[key as string];
    const value = values[name] ?? "";
    return isArray(value) ? (values[name] = new Chain(createLinks(chains[name] as ChainShape, value, touch))) : value;
  }

  function write(key: string | symbol, value: unknown): void {
    const chain = chains[key];
    if (chain) {
      if (value === read(chain.name)) return;
      throw badData(`${chain.name} is a chain and cannot be replaced. Use its head, clear() and append().`);
    }
    const field = fields[key] ?? shape.userField(key);
    if (!field) {
      const userFields = JSON.parse(shape.userFieldsJson) as object;
      throw unknownField(key, shape.area, [...keys(fields), ...keys(chains), ...keys(userFields)]);
    }
    const text = fieldValue(value, field, () => field.name);
    if (text === (values[field.name] ?? "")) return;
    if (field.readOnly) throw badData(`${field.name} is read-only.`);
    values[field.name] = text;
    touch();
  }

  function returned(): AreaData | undefined {
    passedBack = true;
    if (!touched) return undefined;
    const kept = create(null) as AreaData;
    for (const name of keys(values)) {
      const held = values[name] as Values[string];
      const value = typeof held === "string" || isArray(held) ? held : held.toJSON();
      if (value.length > 0) kept[name] = value;
    }
    return kept;
  }

  const data = checkedProxy(values, {
    kind: "DataArea",
    get: (_values, key) => read(key),
    getOwnPropertyDescriptor(_values, key) {
      if (hasOwn(values, key)) read(key);
      return getOwnPropertyDescriptor(values, key);
    },
    has: (_values, key) => key in values || nameOf(key) !== undefined,
    set(_values, key, value) {
      write(key, value);
      return true;
    },
  });
  return { data, returned };
}
