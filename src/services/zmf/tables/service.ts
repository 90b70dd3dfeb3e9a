import type { Area } from "../../../areas/layouts.ts";
import type { Tags } from "./tags.ts";

/** All that is known of one XML service, apart from how to answer it. */
export interface ServiceTable<Name extends string = string, In extends Tags = Tags, Out extends Tags = Tags> {
  /** Service, scope and message, with a blank between them. */
  readonly name: Name;
  readonly request: In;
  readonly result: Out;
  /** The status message after success. */
  readonly message: string;
  /** Whether a request may change anything. */
  readonly changes: boolean;
  /** The area of the service exits that run before and after it. */
  readonly area?: Area;
  /** The local ZMF refuses an unknown tag instead of skipping it. For a search, which would find too much. */
  readonly refusesUnknownTags?: boolean;
  /** Present when the site file holds this service's rows: the tags that tell one row from another. */
  readonly key?: readonly string[];
}

interface Layout<In, Out> {
  request: In;
  result: Out;
  message?: string;
}

/** A service whose results are computed, or that changes something. */
export function service<const Name extends string, In extends Tags, Out extends Tags>(
  name: Name,
  layout: Layout<In, Out> & { changes: boolean; area?: Area; refusesUnknownTags?: boolean },
): ServiceTable<Name, In, Out> {
  return { name, message: "CMN8700I - LIST service completed", ...layout };
}

/** A service whose rows are in the site file. An empty `key` allows one row only. */
export function listService<const Name extends string, In extends Tags, Out extends Tags>(
  name: Name,
  { key, ...layout }: Layout<In, Out> & { key: readonly NoInfer<keyof Out & string>[] },
): ServiceTable<Name, In, Out> {
  return { ...service(name, { ...layout, changes: false }), key };
}

/** The tags of a request or a result, whatever the service. */
export interface Row {
  [tag: string]: string | string[] | Row[] | undefined;
}

type RequiredNames<T> = { [Name in keyof T]: T[Name] extends { required: true } ? Name : never }[keyof T];
type Flat<T> = { [Name in keyof T]: T[Name] } & {};

type Value<T> = T extends { tags: infer Inner } ? Values<Inner>[] : T extends { repeats: true } ? string[] : string;

/** Checked values of some tags. An empty tag is absent. */
export type Values<T> = Flat<
  { -readonly [Name in RequiredNames<T>]: Value<T[Name]> } & {
    -readonly [Name in Exclude<keyof T, RequiredNames<T>>]?: Value<T[Name]>;
  }
>;

type Input<T> = T extends { tags: infer Inner }
  ? readonly Inputs<Inner>[]
  : T extends { repeats: true }
    ? string | readonly string[]
    : string | number;
type AliasOf<T> = T extends { aliases: readonly (infer Alias extends string)[] } ? Alias : never;

/** What a caller may give for some tags. */
export type Inputs<T> = Flat<
  { [Name in RequiredNames<T>]: Input<T[Name]> } & {
    [Name in Exclude<keyof T, RequiredNames<T>>]?: Input<T[Name]> | undefined;
  } & { [Name in keyof T as AliasOf<T[Name]>]?: Input<T[Name]> | undefined }
>;

/** A service's answer. Codes are text, as in XML: "00", "8700". */
export interface Reply<Result = Row> {
  results: Result[];
  returnCode: string;
  reasonCode: string;
  message: string;
}
