/** A fixed-length text field. */
export interface FieldLayout {
  /** In characters. */
  readonly length: number;
  readonly about: string;
  /** The field's name in LE languages, which works wherever its plain name does. */
  readonly le?: string;
  readonly readOnly?: boolean;
  /** A date is held as yyyymmdd and a time as hhmmss. Input may also have 2027-01-15, 08:30, and 12.0 for a number. */
  readonly format?: "date" | "time" | "number";
  /** Which of its names the vendor has published. All else is this project's choice. */
  readonly published?: "name" | "le" | "both";
  /** Built in, but not in the first release. */
  readonly later?: boolean;
}

/** A singly linked list of variable blocks, each with the same fields. */
export interface ChainLayout {
  readonly fields: Readonly<Record<string, FieldLayout>>;
  readonly about: string;
  readonly le?: string;
  /** An input only: neither its links nor its blocks may change. */
  readonly readOnly?: boolean;
  readonly published?: "name" | "le" | "both";
  /** Built in, but not in the first release. */
  readonly later?: boolean;
}

export type UserFieldKind = "package" | "component";

/** The data that every exit of one functional area is passed. */
export interface Layout {
  readonly area: string;
  readonly fields: Readonly<Record<string, FieldLayout>>;
  readonly chains: Readonly<Record<string, ChainLayout>>;
  /** What the site's copybook calls the call's own values, such as `proceed`, where that is not our name. */
  readonly header?: Readonly<Partial<Record<string, string>>>;
  /** The kinds of user field that the area has, and whether an exit may change them. */
  readonly userFields?: { readonly [Kind in UserFieldKind]?: "read" | "write" };
}

/** One row of an area's list of exit points. */
export interface PointLayout {
  readonly about: string;
  /** The vendor has published that the point exists. */
  readonly published?: boolean;
  /** The panel that a client exit runs around. */
  readonly panel?: string;
}

/** All that is known of a functional area. */
export interface AreaTable extends Layout {
  readonly about: string;
  /** Its exits run in an established enclave, not a fresh one. */
  readonly subroutine?: boolean;
  /** By the four characters that follow the area in a point's name. */
  readonly points: Readonly<Record<string, PointLayout>>;
}

export type BlockData = Record<string, string>;

/**
 * An area's data outside the enclave: every field and chain of its layout, under its plain name, in layout order. Then
 * the user fields that have a value.
 */
export type AreaData = Record<string, string | BlockData[]>;
