/**
 * The web's globals, by the module in this folder that makes them. Each module exports `create`, a `CreateGroup`.
 *
 * A group is bundled by itself, and all of its code, with its imports, runs on the first use of one of its names. So
 * it has no state outside that one evaluation. A group reaches another through its globals, never by an import, which
 * would make a second copy.
 */
export const webGroups = {
  url: ["URL", "URLSearchParams"],
  encoding: ["TextEncoder", "TextDecoder", "TextEncoderStream", "TextDecoderStream"],
  base64: ["atob", "btoa"],
  "dom-exception": ["DOMException"],
  events: ["Event", "CustomEvent", "EventTarget", "AbortController", "AbortSignal"],
  "structured-clone": ["structuredClone"],
  scope: ["self", "navigator", "queueMicrotask", "reportError"],
  timers: ["setTimeout", "clearTimeout", "setInterval", "clearInterval"],
  performance: ["performance"],
  crypto: ["crypto", "Crypto", "CryptoKey", "SubtleCrypto"],
  streams: [
    "ReadableStream",
    "ReadableStreamDefaultReader",
    "ReadableStreamBYOBReader",
    "ReadableStreamBYOBRequest",
    "ReadableStreamDefaultController",
    "ReadableByteStreamController",
    "WritableStream",
    "WritableStreamDefaultWriter",
    "WritableStreamDefaultController",
    "TransformStream",
    "TransformStreamDefaultController",
    "ByteLengthQueuingStrategy",
    "CountQueuingStrategy",
  ],
  blob: ["Blob", "File"],
  "form-data": ["FormData"],
  fetch: ["fetch", "Headers", "Request", "Response"],
} as const satisfies Record<string, readonly string[]>;

export type GroupName = keyof typeof webGroups;

/** Every global that an enclave adds to standard JavaScript. */
export const enclaveGlobalNames: readonly string[] = ["console", ...Object.values(webGroups).flat()];
