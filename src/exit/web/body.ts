// The body of a Request or a Response. It becomes a stream only when asked for one, so most exits never load streams.
import { concat, hasTag, isBlob, streamOf, toText, viewOf, type Bytes } from "./body-bytes.ts";
import type { Headers } from "./headers.ts";
import { encodeMultipart, parseMultipart } from "./form-multipart.ts";

type Whole = string | Bytes | Blob;

export class Content {
  #source: Whole | ReadableStream<unknown>;
  #taken = false;

  constructor(source: Whole | ReadableStream<unknown>) {
    this.#source = source;
  }

  /** Reads a `BodyInit`, and sets the Content-Type that goes with it, unless `headers` has one. */
  static from(init: unknown, headers: Headers): Content {
    const [source, type] = extract(init);
    if (type && !headers.has("content-type")) headers.set("content-type", type);
    const content = new Content(source);
    content.#requireUnused();
    return content;
  }

  get used(): boolean {
    // The standard gives no way to ask a stream whether it was read. This is web-streams-polyfill's own flag.
    return this.#taken || (isStream(this.#source) && (this.#source as { _disturbed?: boolean })._disturbed === true);
  }

  get stream(): ReadableStream<unknown> {
    const source = this.#source;
    if (isStream(source)) return source;
    const stream = streamOf(() => bytesOf(source));
    if (this.#taken) stream.getReader();
    return (this.#source = stream);
  }

  clone(): Content {
    this.#requireUnused();
    if (!isStream(this.#source)) return new Content(this.#source);
    const [kept, given] = this.#source.tee();
    this.#source = kept;
    return new Content(given);
  }

  /** Moves the content to a new owner. */
  transfer(): Content {
    const source = this.#take();
    return new Content(isStream(source) ? source.pipeThrough(new TransformStream()) : source);
  }

  /** Gives text if that is what the content was made of. Bytes are the caller's own. */
  async read(): Promise<string | Bytes> {
    const source = this.#take();
    if (!isStream(source)) return typeof source === "string" ? source : bytesOf(source);
    const chunks: Uint8Array[] = [];
    const reader = source.getReader();
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      if (!(next.value instanceof Uint8Array)) throw new TypeError("A body's stream should give Uint8Array chunks.");
      chunks.push(next.value);
    }
    return concat(chunks);
  }

  #take(): Whole | ReadableStream<unknown> {
    this.#requireUnused();
    this.#taken = true;
    return this.#source;
  }

  #requireUnused(): void {
    if (this.used || (isStream(this.#source) && this.#source.locked)) {
      throw new TypeError("The body has already been read. To read it twice, call clone() first.");
    }
  }
}

export function isStream(value: unknown): value is ReadableStream<unknown> {
  return hasTag(value, "ReadableStream");
}

function extract(init: unknown): [source: Whole | ReadableStream<unknown>, type?: string] {
  if (isStream(init)) return [init];
  const blob = hasTag(init, "FormData") ? encodeMultipart(init as FormData) : init;
  if (isBlob(blob)) return [blob, blob.type];
  const view = viewOf(init);
  if (view) return [view.slice()];
  return [
    toText(init),
    `${hasTag(init, "URLSearchParams") ? "application/x-www-form-urlencoded" : "text/plain"};charset=UTF-8`,
  ];
}

function bytesOf(source: Whole): Bytes | Promise<Bytes> {
  if (typeof source === "string") return new TextEncoder().encode(source);
  return isBlob(source) ? source.arrayBuffer().then((buffer) => new Uint8Array(buffer)) : source.slice();
}

/** Outside the classes, so that an exit does not see it. */
export const contents = new WeakMap<Body, Content | undefined>();

/** What Request and Response share. */
export abstract class Body {
  abstract readonly headers: Headers;

  get body(): ReadableStream<unknown> | null {
    return contents.get(this)?.stream ?? null;
  }

  get bodyUsed(): boolean {
    return contents.get(this)?.used ?? false;
  }

  async text(): Promise<string> {
    const read = (await contents.get(this)?.read()) ?? "";
    return typeof read === "string" ? read.replace(/^\uFEFF/, "") : new TextDecoder().decode(read);
  }

  async json(): Promise<unknown> {
    return JSON.parse(await this.text());
  }

  async bytes(): Promise<Bytes> {
    const read = (await contents.get(this)?.read()) ?? "";
    return typeof read === "string" ? bytesOf(read) : read;
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return (await this.bytes()).buffer;
  }

  async blob(): Promise<Blob> {
    return new Blob([await this.bytes()], { type: this.headers.get("content-type")?.replace(/\s*;\s*/g, ";") });
  }

  async formData(): Promise<FormData> {
    const type = this.headers.get("content-type") ?? "";
    const bytes = await this.bytes();
    if (/^multipart\/form-data\b/i.test(type)) return parseMultipart(bytes, type);
    if (!/^application\/x-www-form-urlencoded\b/i.test(type)) {
      throw new TypeError(`The body is not a form: its Content-Type is ${JSON.stringify(type)}.`);
    }
    const form = new FormData();
    new URLSearchParams(new TextDecoder().decode(bytes)).forEach((value, name) => form.append(name, value));
    return form;
  }
}
