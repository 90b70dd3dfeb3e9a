import type { CodePage } from "../../../common/code-pages.ts";
import { HllxError } from "../../../common/errors.ts";
import { otherFormatOf } from "../../../common/other-formats.ts";
import { withoutSequenceNumbers } from "../../../common/sequence-numbers.ts";
import { grouped } from "../../../common/text.ts";
import { decodeXml, type Decoded } from "./decode.ts";
import { readListing } from "./listing.ts";

export const xmlLimits = {
  requestBytes: 4_000_000,
  replyBytes: 16_000_000,
  depth: 32,
  repairs: 100_000,
  warnings: 20,
} as const;

const wantedMessage = 'A message starts like <service name="PARMS"><scope name="APL"><message name="LIST">.';
const wantedReplies =
  "Give the XML replies of LIST services, such as a job's XMLOUT, or write the rows in the site file.";

export interface SourceOptions {
  /** The input's name in messages. */
  label: string;
  codePage?: CodePage;
  /** Whether this is a file of saved replies, which may be a print listing. */
  saved?: boolean;
  warn: (message: string) => void;
}

/** XML text as the user has it, with errors and warnings that give a line and column. */
export class Source {
  readonly text: string;
  readonly label: string;
  readonly #options: SourceOptions;
  readonly #margin: number;
  #warnings = 0;

  constructor(input: string | Uint8Array, maxBytes: number, options: SourceOptions) {
    this.#options = options;
    this.label = options.label;
    if (Buffer.byteLength(input) > maxBytes) {
      throw new HllxError("BAD_INPUT", `${options.label}: larger than the limit of ${grouped(maxBytes)} bytes.`);
    }
    const { text, damage }: Decoded =
      typeof input === "string"
        ? { text: input.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n") }
        : decodeXml(input, options);
    const plain = unnumbered(text);
    const format = /^\s*</.test(plain) ? undefined : otherFormatOf(plain);
    if (format) throw this.error(`this is ${format}, not XML. ${options.saved ? wantedReplies : wantedMessage}`);
    const warn = (line: number, message: string): void => options.warn(`${options.label}:${line}: ${message}`);
    const listing = options.saved ? readListing(plain, warn) : { text: plain, margin: 0 };
    this.text = listing.text;
    this.#margin = listing.margin;
    if (damage) {
      const place = placeIn(text, damage.index);
      options.warn(`${options.label}:${place}: this ${damage.problem}, so it may be misread. Save the file as UTF-8.`);
    }
  }

  /** Without an offset, the message is about the whole input. */
  error(message: string, offset?: number): HllxError {
    return new HllxError("BAD_INPUT", `${this.#where(offset)}: ${message}`);
  }

  warn(message: string, offset?: number): void {
    if (this.#warnings++ < xmlLimits.warnings) this.#options.warn(`${this.#where(offset)}: ${message}`);
  }

  #where(offset: number | undefined): string {
    return offset === undefined
      ? this.#options.label
      : `${this.#options.label}:${placeIn(this.text, offset, this.#margin)}`;
  }
}

function placeIn(text: string, offset: number, margin = 0): string {
  const lines = text.slice(0, offset).split("\n");
  return `${lines.length}:${(lines.at(-1)?.length ?? 0) + 1 + margin}`;
}

/** Requests for batch jobs are kept as members, which ISPF numbers. One that was sent in binary has no line ends. */
function unnumbered(text: string): string {
  const start = text.replace(/^\n+/, "").slice(0, 400);
  if (!/^\d{8}|^.{75}\d{5}/m.test(start)) return text;
  const isBinary = text.length % 80 === 0 && /^(?:.{75}\d{5}){2}/.test(start) && !text.includes("\n");
  return withoutSequenceNumbers(isBinary ? (text.match(/.{80}/gs) ?? []) : text.split("\n"), "<").join("\n");
}
