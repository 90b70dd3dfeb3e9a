import { HllxError, messageOf } from "../../../common/errors.ts";
import { didYouMean, nearest } from "../../../common/suggest.ts";

const ids = {
  badName: "HLX0101E",
  noDataSet: "HLX0102E",
  exists: "HLX0103E",
  badAttributes: "HLX0104E",
  noMember: "HLX0105E",
  notEmpty: "HLX0106E",
  wrongKind: "HLX0107E",
  badRecord: "HLX0108E",
  noLevel: "HLX0109E",
  badDeltas: "HLX0110E",
} as const;

/** For a catalogue that cannot be opened or written. */
export const unavailableId = "HLX0111E";

/** The message for an exit or a client. It leaves out the path of the store on the host. */
export function messageForCaller(error: HllxError): string {
  if (error.code !== "BAD_STATE") return error.message;
  const { path, code } = (error.cause ?? {}) as NodeJS.ErrnoException;
  return `catalog.db: ${path === undefined ? messageOf(error.cause) : `it cannot be opened (${String(code)})`}.`;
}

/** A request that the catalogue refuses. Nothing has been changed. */
export class CatalogError extends HllxError {
  readonly reason: keyof typeof ids;
  readonly id: string;

  constructor(reason: keyof typeof ids, message: string) {
    super("BAD_INPUT", message);
    this.reason = reason;
    this.id = ids[reason];
  }
}

/** Its message suggests no other name, because the catalogue does not know what its caller may see. */
export class MissingDataSet extends CatalogError {
  readonly #wanted: string;
  readonly #known: readonly string[];

  constructor(wanted: string, known: readonly string[]) {
    super("noDataSet", `${wanted} is not in the catalogue.`);
    this.#wanted = wanted;
    this.#known = known;
  }

  /** The message, with the closest name that the caller may see. */
  withSuggestion(maySee: (name: string) => boolean): string {
    const visible = this.#known.filter((name) => nearest(this.#wanted, [name]) && maySee(name));
    return this.message + didYouMean(this.#wanted, visible);
  }
}
