// The kinds of tag that service tables use. Exits import types from this folder, so it uses nothing of Node.

interface TagOptions {
  readonly required?: boolean;
  /** The tag may occur many times; its value is a list. */
  readonly repeats?: boolean;
  /** In a request, `*` and `?` are wildcards. */
  readonly wildcards?: boolean;
  /** Other spellings, which are read as this tag and never written. */
  readonly aliases?: readonly string[];
  /** Pads an integer with zeros to its length in results. */
  readonly padded?: boolean;
  /** The least and the greatest whole number. A site file with another value gets a warning. */
  readonly range?: readonly [number, number];
  /** A site file gets a warning if a row lacks this tag while the named tag has the given value. */
  readonly requiredIf?: readonly [tag: string, value: string];
}

export interface LeafTag extends TagOptions {
  readonly kind: "text" | "integer" | "codes" | "date" | "time";
  /** The most characters, where the manual gives a limit. */
  readonly length: number | undefined;
  readonly codes?: readonly string[];
}

/** A repeating tag that holds tags of its own. */
export interface GroupTag extends TagOptions {
  readonly kind: "group";
  readonly tags: Tags;
}

export type Tag = LeafTag | GroupTag;

/** Tags by name, in the order in which replies give them. */
export type Tags = Readonly<Record<string, Tag>>;

function leaf<Options>(base: LeafTag, options: Options | undefined): LeafTag & Options {
  return { ...base, ...(options as Options) };
}

type With<Options> = LeafTag & NoInfer<Options>;

export function text<const O extends TagOptions = object>(length: number, options?: O): With<O> {
  return leaf({ kind: "text", length }, options);
}

export function integer<const O extends TagOptions = object>(digits?: number, options?: O): With<O> {
  return leaf({ kind: "integer", length: digits }, options);
}

/** A number that the manual types as a string, so that other text is not refused. */
export function numericText(length: number, min = 0, max = 10 ** length - 1): LeafTag {
  return text(length, { range: [min, max] });
}

/** One of some codes. A string stands for its characters: `codes("123")`. */
export function codes<const O extends TagOptions = object>(values: string | readonly string[], options?: O): With<O> {
  const list = Array.from(values);
  return leaf({ kind: "codes", length: Math.max(...list.map((code) => code.length)), codes: list }, options);
}

/** Y or N. */
export function flag<const O extends TagOptions = object>(options?: O): With<O> {
  return codes("YN", options);
}

/** yyyymmdd. */
export function date<const O extends TagOptions = object>(options?: O): With<O> {
  return leaf({ kind: "date", length: 8 }, options);
}

/** hhmm, or with length 6 either that or hhmmss. */
export function time<const O extends TagOptions = object>(length: 4 | 6, options?: O): With<O> {
  return leaf({ kind: "time", length }, options);
}

export function group<T extends Tags, const O extends TagOptions = object>(
  tags: T,
  options?: O,
): { readonly kind: "group"; readonly tags: T } & NoInfer<O> {
  return { kind: "group", tags, ...(options as O) };
}

/** For a table that is put together from parts, and whose replies give their tags in order of name. */
export function inNameOrder<T extends Tags>(tags: T): T {
  return Object.fromEntries(Object.entries(tags).sort(([a], [b]) => (a < b ? -1 : 1))) as T;
}
