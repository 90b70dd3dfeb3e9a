// What Blob, FormData and the bodies of fetch share. It has no state, so each group may have its own copy.

export type Bytes = Uint8Array<ArrayBuffer>;

/** Tests by the class's tag, since `instanceof` would evaluate the class's group. */
export function hasTag(value: unknown, ...tags: string[]): boolean {
  return (
    typeof value === "object" &&
    tags.includes((value as { [Symbol.toStringTag]?: string } | null)?.[Symbol.toStringTag] ?? "")
  );
}

export function isBlob(value: unknown): value is Blob {
  return hasTag(value, "Blob", "File");
}

/** Text as the web's APIs take it: with U+FFFD for a lone surrogate. */
export function toText(value: unknown): string {
  return String(value).toWellFormed();
}

/** A view of the bytes of an ArrayBuffer or a typed array. */
export function viewOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
}

/** Always a copy. */
export function concat(chunks: readonly Uint8Array[]): Bytes {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** `read` must give bytes that nothing else uses, since the stream takes their buffer. */
export function streamOf(read: () => Bytes | Promise<Bytes>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    type: "bytes",
    async pull(controller) {
      const bytes = await read();
      if (bytes.length > 0) controller.enqueue(bytes);
      controller.close();
      controller.byobRequest?.respond(0);
    },
  });
}

/** Gives each class its name, which bundling may have changed, and its tag. */
export function tagged<Classes extends Record<string, { prototype: object }>>(classes: Classes): Classes {
  for (const [value, type] of Object.entries(classes)) {
    Object.defineProperty(type, "name", { value });
    Object.defineProperty(type.prototype, Symbol.toStringTag, { value, configurable: true });
  }
  return classes;
}

/** The key of a getter that gives what the console shows of an object. */
export const shown = Symbol.for("hllx.show");
