import { isUtf8 } from "node:buffer";
import type { z } from "zod";
import type { AreaData, Layout } from "../areas/layout.ts";
import { userFieldsOf } from "../areas/user-fields.ts";
import type { Outcome } from "../areas/result.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import { matchesMask } from "../common/mask.ts";
import { isMapping } from "../common/schema.ts";
import { excerpt, grouped } from "../common/text.ts";
import { type Line, type Position, readLines } from "./lines.ts";
import { callSchema, layoutSchema } from "./stored-schema.ts";
import { maxLineBytes, recordFormat, recordSuffix, recordVersion, type StoredCall } from "./stored.ts";

/** A call must match every filter that is given. Masks are a name, or the start of one and `*`, in any letter case. */
export interface CallFilter {
  exit?: string;
  user?: string;
  outcome?: Outcome;
}

interface RecordOptions extends CallFilter {
  /** Only the call with this number. */
  number?: number;
  /** Called for each line that is cut off or damaged. Such a line is skipped. */
  warn?: (message: string) => void;
}

const maxLayouts = 1000;
const maxWarnings = 10;

/** Reads one record. Each `calls()` carries on where the last one stopped, so a growing file can be followed. */
export class RecordReader {
  readonly #path: string;
  readonly #options: RecordOptions;
  readonly #position: Position = { bytes: 0, lines: 0 };
  readonly #layouts = new Map<string, Layout>();
  /** The stream's name, once its first line has been read. */
  stream: string | undefined;
  /** The stream's user, in upper case. Set by the first call, even if the filters exclude that call. */
  userid: string | undefined;
  #warnings = 0;

  constructor(path: string, options: RecordOptions) {
    this.#path = path;
    this.#options = options;
  }

  get bytesRead(): number {
    return this.#position.bytes;
  }

  /** With `growing`, an unfinished last line is left for next time. */
  async *calls({ growing = false } = {}): AsyncGenerator<StoredCall> {
    try {
      for await (const line of readLines(this.#path, this.#position)) {
        const call = growing && !line.ended ? undefined : this.#take(line);
        if (call) yield call;
      }
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      // The cap on the folder's size may remove a stream at any moment.
      if (code === "ENOENT") return;
      if (cause instanceof HllxError) throw cause;
      const problem =
        code === "EACCES" ? "you may not read this file: a trace is private to its owner" : messageOf(cause);
      throw new HllxError("BAD_INPUT", `${this.#path}: ${problem}.`, { cause });
    }
  }

  #take(line: Line): StoredCall | undefined {
    // `trim` also drops a byte order mark and a carriage return.
    const text = line.bytes?.toString().trim();
    if (text === "") return undefined;
    const entry = parseObject(text);
    if (this.stream === undefined && (entry || line.ended || !text?.startsWith("{"))) {
      this.stream = this.#readHeader(entry, text);
      return undefined;
    }
    try {
      if (text === undefined) throw new Error(`it is over the limit of ${grouped(maxLineBytes)} bytes`);
      if (!entry) throw new Error(line.ended ? "it is not a JSON object" : "the record is cut off here");
      if (line.bytes && !isUtf8(line.bytes)) throw new Error("it is not UTF-8, as hllx wrote it");
      if (typeof entry.userid === "string") this.userid ??= entry.userid.toUpperCase();
      if (entry.type === "layout") this.#readLayout(entry);
      return entry.type === "call" && matchesFilters(entry, this.#options) ? this.#readCall(entry) : undefined;
    } catch (error) {
      const more = ++this.#warnings === maxWarnings ? " Further such lines are not reported." : "";
      const message = `${this.#path}:${line.number}: this line is skipped: ${messageOf(error)}.${more}`;
      if (this.#warnings <= maxWarnings) this.#options.warn?.(message);
      return undefined;
    }
  }

  #readHeader(header: Record<string, unknown> | undefined, text = ""): string {
    const refuse = (cause: string): HllxError => new HllxError("BAD_INPUT", `${this.#path}: ${cause}`);
    if (text.startsWith("HLLX TRACE")) {
      throw refuse(`this is a stream's text. Its record, the ${recordSuffix} file of the same name, is needed too.`);
    }
    if (text.includes("\0"))
      throw refuse("this is not UTF-8 text, as a trace record is. Use the file as hllx wrote it.");
    const { format, version, stream } = header ?? {};
    if (format !== recordFormat || typeof stream !== "string" || !/^TRC\d{5,9}$/.test(stream)) {
      throw refuse("this is not a trace record, or its first line is damaged.");
    }
    if (version !== recordVersion) {
      const found = excerpt(JSON.stringify(version ?? null));
      throw refuse(`the record has format ${found}, and this hllx reads up to ${recordVersion}. Upgrade hllx.`);
    }
    return stream;
  }

  #readLayout(entry: unknown): void {
    check(layoutSchema, entry);
    if (this.#layouts.size >= maxLayouts) throw new Error(`a record has at most ${grouped(maxLayouts)} layouts`);
    this.#layouts.set(entry.id, entry.layout as unknown as Layout);
  }

  #readCall(entry: Record<string, unknown>): StoredCall {
    delete entry.type;
    check(callSchema, entry);
    const layout = this.#layouts.get(entry.layout);
    if (!layout) throw new Error("the layout that it names is missing");
    const data = { ...copyOf(entry.input), ...entry.result.data };
    for (const name in userFieldsOf(layout)) if (data[name] === "") Reflect.deleteProperty(data, name);
    if (!matchesLayout(layout, entry.input) || !matchesLayout(layout, data))
      throw new Error("its data does not fit its layout");
    const stream = this.stream ?? "";
    const call = { reference: `${stream}:${entry.number}`, stream };
    return { ...call, ...entry, ...call, layout, result: { ...entry.result, data } } as StoredCall;
  }
}

function parseObject(text: string | undefined): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text ?? "");
    return isMapping(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The value itself is used afterwards, not zod's copy, which would have its keys in another order. */
function check<T>(schema: z.ZodType<T>, value: unknown): asserts value is T {
  const issue = schema.safeParse(value).error?.issues[0];
  if (issue) throw new Error(`${excerpt(issue.path.join("."))} is missing or wrong`);
}

function matchesFilters(entry: Record<string, unknown>, { number, exit, user, outcome }: RecordOptions): boolean {
  const matchesName = (mask: string | undefined, name: unknown): boolean =>
    mask === undefined || (typeof name === "string" && matchesMask(mask.toUpperCase(), name.toUpperCase()));
  return (
    (number === undefined || entry.number === number) &&
    matchesName(exit, entry.point) &&
    matchesName(user, entry.userid) &&
    (outcome === undefined || (isMapping(entry.result) && entry.result.outcome === outcome))
  );
}

/** A deep copy, so that a change to a result's chain does not reach the input's. */
function copyOf(data: AreaData): AreaData {
  const copy = { ...data };
  for (const [name, value] of Object.entries(data)) {
    if (typeof value !== "string") copy[name] = value.map((block) => ({ ...block }));
  }
  return copy;
}

function matchesLayout(layout: Layout, data: AreaData): boolean {
  const hasAll = (fields: Layout["fields"], values: AreaData): boolean =>
    Object.keys(fields).every((name) => typeof values[name] === "string");
  return (
    hasAll(layout.fields, data) &&
    Object.keys(userFieldsOf(layout)).every((name) => typeof data[name] !== "object") &&
    Object.entries(layout.chains).every(([name, { fields }]) => {
      const blocks = data[name];
      return Array.isArray(blocks) && blocks.every((block) => hasAll(fields, block));
    })
  );
}
