// The types of each area's data, derived from its table. Nothing here exists at run time.
import type { Area } from "../areas/layouts.ts";
import type { tables, userFields } from "../areas/tables/index.ts";
import type { UserFieldNames } from "../areas/user-fields.ts";

export type { Area };

/**
 * What a site adds to the layouts in hllx.yaml, by area and in the same shape. `hllx check` writes it to
 * .hllx/site-fields.d.ts.
 *
 * @example
 * declare module "hllx/exit" {
 *   interface SiteFields {
 *     PCRE: { fields: { costCenter: { le: "PCRTCOST" } } };
 *   }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- sites fill it by declaration merging
export interface SiteFields {}

type Table<A extends Area> = (typeof tables)[A] & (A extends keyof SiteFields ? SiteFields[A] : unknown);
type FieldsOf<T> = T extends { fields: infer Fields } ? Fields : never;
type ChainsOf<T> = T extends { chains: infer Chains } ? Chains : never;

type Kinds<A extends Area> = (typeof userFields)[A];

/** The names of an area's user fields that have this access, except those that the site has taken for its own. */
type UserNames<A extends Area, Access = string> = Exclude<
  {
    [K in keyof Kinds<A> & keyof UserFieldNames]: Kinds<A>[K] extends Access ? UserFieldNames[K] : never;
  }[keyof Kinds<A> & keyof UserFieldNames],
  keyof FieldsOf<Table<A>> | keyof ChainsOf<Table<A>>
>;

type UserTexts<A extends Area> = Record<UserNames<A, "write">, string> & Readonly<Record<UserNames<A, "read">, string>>;

/** Makes an editor show the members of a type, not how it was computed. */
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** Each item under its plain name and under its LE (Language Environment) name, which COBOL and PL/I exits use. */
type Aliased<Items> = {
  -readonly [K in keyof Items as K | (Items[K] extends { le: infer Le extends string } ? Le : never)]: Items[K];
};

type ReadOnlyNames<Items> = { [K in keyof Items]: Items[K] extends { readOnly: true } ? K : never }[keyof Items];

type Texts<Items> = Record<Exclude<keyof Items, ReadOnlyNames<Items>>, string> &
  Readonly<Record<ReadOnlyNames<Items>, string>>;

/** `Line` if a block has exactly one field. */
type IfOneField<Fields, Line> = {
  [K in keyof Fields]: [keyof Fields] extends [K] ? Line : never;
}[keyof Fields];

/** A variable block: its fields, under their plain and LE names, and the link to the next block. */
export type Block<Fields> = { [K in keyof Aliased<Fields>]: string } & {
  /** `null` at the end of the chain. */
  next: Block<Fields> | null;
};

/** Some of a block's fields, or the text of a block that has only one. */
type BlockFields<Fields> = { [K in keyof Aliased<Fields>]?: string } | IfOneField<Fields, string>;

/** A singly linked list of blocks. Its methods are conveniences over `head` and `next`. */
export interface Chain<Fields> extends Iterable<Block<Fields>> {
  /** `null` when the chain is empty. */
  head: Block<Fields> | null;
  /** The number of blocks that can be reached from `head`. */
  readonly length: number;
  /** Makes a block that is not linked yet. */
  getmain(fields?: BlockFields<Fields>): Block<Fields>;
  /** Links a block at the end, and returns it. */
  append(block: Block<Fields> | BlockFields<Fields>): Block<Fields>;
  /** Links a block at the head, and returns it. */
  prepend(block: Block<Fields> | BlockFields<Fields>): Block<Fields>;
  /** Links a block after one that is in the chain, and returns it. */
  insertAfter(after: Block<Fields>, block: Block<Fields> | BlockFields<Fields>): Block<Fields>;
  /** Unlinks a block. */
  remove(block: Block<Fields>): void;
  /** Unlinks every block. */
  clear(): void;
}

/** A block of a chain that is an input only. */
export type ReadonlyBlock<Fields> = { readonly [K in keyof Aliased<Fields>]: string } & {
  readonly next: ReadonlyBlock<Fields> | null;
};

/** A chain that is an input only. */
export interface ReadonlyChain<Fields> extends Iterable<ReadonlyBlock<Fields>> {
  readonly head: ReadonlyBlock<Fields> | null;
  readonly length: number;
}

type LiveChains<Chains> = {
  readonly [K in keyof Chains]: Chains[K] extends { readOnly: true }
    ? ReadonlyChain<FieldsOf<Chains[K]>>
    : Chain<FieldsOf<Chains[K]>>;
};

/** The `data` that an exit is passed. Fields are strings without trailing blanks, and `""` when unset. */
export type ExitData<A extends Area> = A extends Area
  ? Flat<Texts<Aliased<FieldsOf<Table<A>>>> & LiveChains<Aliased<ChainsOf<Table<A>>>> & UserTexts<A>>
  : never;

type PlainFields<Fields> = { -readonly [K in keyof Fields]: string };
type PlainChains<Chains> = { -readonly [K in keyof Chains]: PlainFields<FieldsOf<Chains[K]>>[] };

/** An area's data in a result: plain names only, chains as arrays, and the user fields that have a value. */
export type PlainData<A extends Area> = A extends Area
  ? Flat<PlainFields<FieldsOf<Table<A>>> & PlainChains<ChainsOf<Table<A>>> & Partial<Record<UserNames<A>, string>>>
  : never;

type InputValue = string | number | null | undefined;
type InputFields<Fields> = { [K in keyof Aliased<Fields>]?: InputValue };
type InputChain<Fields> = readonly (InputFields<Fields> | IfOneField<Fields, string>)[] | IfOneField<Fields, string>;
type InputChains<Chains> = { [K in keyof Chains]?: InputChain<FieldsOf<Chains[K]>> | null };

/** An area's data as a caller gives it: any of its fields, under either name. A chain of lines may be strings. */
export type InputData<A extends Area> = A extends Area
  ? Flat<
      InputFields<FieldsOf<Table<A>>> &
        InputChains<Aliased<ChainsOf<Table<A>>>> &
        Partial<Record<UserNames<A>, InputValue>>
    >
  : never;
