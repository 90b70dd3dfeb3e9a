// Blob and File, by the File API standard. Their bytes are in the enclave's memory.
import { concat, shown, streamOf, tagged, toText, viewOf, type Bytes } from "./body-bytes.ts";
import type { CreateGroup } from "./install.ts";

interface BlobOptions {
  type?: unknown;
  lastModified?: unknown;
}

class Blob {
  readonly #bytes: Bytes;
  readonly #type: string;

  constructor(parts: unknown = [], options?: BlobOptions | null) {
    if (typeof parts !== "object" || parts === null || !(Symbol.iterator in parts)) {
      throw new TypeError('The parts of a Blob should be a list, such as ["text"].');
    }
    this.#bytes = concat(
      Array.from(parts as Iterable<unknown>, (part) =>
        part instanceof Blob ? part.#bytes : (viewOf(part) ?? new TextEncoder().encode(toText(part))),
      ),
    );
    const type = options?.type === undefined ? "" : toText(options.type);
    this.#type = /^[ -~]*$/.test(type) ? type.toLowerCase() : "";
  }

  get size(): number {
    return this.#bytes.length;
  }

  get type(): string {
    return this.#type;
  }

  get [shown](): object {
    return { size: this.size, type: this.type };
  }

  slice(start?: number, end?: number, type?: string): Blob {
    return new Blob([this.#bytes.subarray(start, end)], { type });
  }

  bytes(): Promise<Bytes> {
    return Promise.resolve(this.#bytes.slice());
  }

  arrayBuffer(): Promise<ArrayBuffer> {
    return Promise.resolve(this.#bytes.slice().buffer);
  }

  text(): Promise<string> {
    return Promise.resolve(new TextDecoder().decode(this.#bytes));
  }

  stream(): ReadableStream<Uint8Array> {
    return streamOf(() => this.#bytes.slice());
  }
}

class File extends Blob {
  readonly #name: string;
  readonly #lastModified: number;

  constructor(parts: unknown, name: unknown, options?: BlobOptions | null) {
    if (arguments.length < 2) throw new TypeError("A File needs its parts and a name.");
    super(parts, options);
    this.#name = toText(name);
    this.#lastModified = options?.lastModified === undefined ? Date.now() : Number(options.lastModified) || 0;
  }

  get name(): string {
    return this.#name;
  }

  get lastModified(): number {
    return this.#lastModified;
  }
}

export const create: CreateGroup = () => tagged({ Blob, File });
