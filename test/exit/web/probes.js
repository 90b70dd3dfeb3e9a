// Each function here runs twice on the same input, in Node and in an exit, and must give the same result.
const { AbortController, AbortSignal, CustomEvent, DOMException, Event, EventTarget } = globalThis;
const { TextDecoder, TextEncoder, URLSearchParams, atob, btoa, queueMicrotask, structuredClone } = globalThis;

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return { thrown: error.name };
  }
}

const urlParts = ["href", "origin", "protocol", "username", "password", "host", "port", "pathname", "search", "hash"];
const partsOf = (url) => [...urlParts.map((part) => url[part]), [...url.searchParams], JSON.stringify(url)];

/** Until a signal from `any` has a listener, Node takes the reason of its first source, not of the first to abort. */
const observed = (signal) => (signal.addEventListener("abort", () => {}), signal);

/** A value as JSON, with its types, and with each object that it has met before as a number. */
function describe(value, seen = []) {
  if (Object(value) !== value) return `${typeof value} ${Object.is(value, -0) ? "-0" : value}`;
  if (seen.includes(value)) return seen.indexOf(value);
  seen.push(value);
  const inner = (items) => [value.constructor.name, ...items.map((item) => describe(item, seen))];
  if (value instanceof ArrayBuffer) return inner([...new Uint8Array(value)]);
  if (ArrayBuffer.isView(value)) return inner([value.buffer, value.byteOffset, value.byteLength]);
  if (value instanceof Map || value instanceof Set) return inner([...value]);
  if (value instanceof Error) return inner([value.name, value.message, value.cause, Object.keys(value).join()]);
  if (value instanceof RegExp) return inner([String(value), value.lastIndex]);
  if (value.valueOf() !== value) return inner([value.valueOf()]);
  return inner([value.length, ...Object.entries(value).flat()]);
}

/** Each makes a value from two that were made before. */
export const makers = {
  number: () => -0,
  bigint: () => 2n ** 70n,
  nothing: () => undefined,
  object: (a, b) => ({ a, 1: b, ["__proto__"]: a }),
  array: (a, b) => Object.assign(new Array(4), { 0: a, 2: b, extra: a }),
  cycle: (a) => ((list) => (list.push(list), list))([a]),
  map: (a, b) => new Map([[a, b]]),
  set: (a, b) => new Set([a, b]),
  date: () => new Date(86_400_000),
  pattern: () => Object.assign(/a+/giu, { lastIndex: 2 }),
  boxed: () => Object("text"),
  buffer: () => Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8).buffer,
  view: (a) => (a instanceof ArrayBuffer ? new Int16Array(a, 2, 2) : Float64Array.of(1.5)),
  dataView: (a) => new DataView(a instanceof ArrayBuffer ? a : new ArrayBuffer(4), 1, 2),
  error: (a) => Object.assign(new RangeError("far", { cause: a }), { code: 8 }),
  ownError: () => Object.assign(new Error("odd"), { name: "OddError" }),
  domException: () => new DOMException("late", "TimeoutError"),
  instance: (a) => Object.assign(new (class Ticket {})(), { a }),
  getter: (a) => Object.defineProperties({}, { shown: { get: () => a, enumerable: true }, hidden: { value: 1 } }),
  function: () => () => {},
  symbol: () => Symbol("s"),
  promise: () => Promise.resolve(),
  weak: () => new WeakMap(),
};

export const probes = {
  URL: ([text, base]) => [
    URL.canParse(text, base ?? undefined),
    attempt(() => partsOf(new URL(text, base ?? undefined))),
  ],

  "URL's setters"(changes) {
    const url = new URL("https://me@example.com:8443/a/b?x=1#top");
    return changes.map(([part, text]) => attempt(() => ((url[part] = text), partsOf(url))));
  },

  URLSearchParams([text, steps]) {
    const url = new URL("https://example.com/");
    url.search = String(new URLSearchParams(text));
    const params = url.searchParams;
    return steps.map(([method, ...args]) => [attempt(() => params[method](...args)), params.size, url.href]);
  },

  TextEncoder([text, room]) {
    const into = new Uint8Array(room);
    const { read, written } = new TextEncoder().encodeInto(text, into);
    return [[...new TextEncoder().encode(text)], read, written, [...into]];
  },

  TextDecoder: ([label, options, chunks]) =>
    attempt(() => {
      const decoder = new TextDecoder(label, options);
      const texts = chunks.map((bytes) => decoder.decode(Uint8Array.from(bytes), { stream: true }));
      return [decoder.encoding, texts.join("") + decoder.decode()];
    }),

  "atob and btoa": (text) => [attempt(() => atob(text)), attempt(() => btoa(text)), attempt(() => atob(btoa(text)))],

  structuredClone(steps) {
    const made = ["text"];
    for (const [kind, back] of steps) made.push(makers[kind](made.at(-1), made.at(-1 - back)));
    return attempt(() => describe(structuredClone(made.at(-1))));
  },

  "structuredClone's transfer"(times) {
    const bytes = Uint8Array.of(1, 2);
    const transfer = new Array(times).fill(bytes.buffer);
    return [attempt(() => describe(structuredClone(bytes, { transfer }))), bytes.length];
  },

  DOMException(args) {
    const error = new DOMException(...args);
    const tag = Object.prototype.toString.call(error);
    return [error.name, error.message, error.code, error.cause, String(error), tag, error instanceof Error];
  },

  EventTarget(steps) {
    const log = [];
    const target = new EventTarget();
    const actions = [
      () => {},
      (event) => event.preventDefault(),
      (event) => event.stopImmediatePropagation(),
      () => target.removeEventListener("a", listeners[0]),
    ];
    const listeners = actions.map((action, n) => {
      const handleEvent = (event) => (log.push([n, event.type, event.detail, event.target === target]), action(event));
      return n === 1 ? { handleEvent } : handleEvent;
    });
    for (const [verb, type, n, flag] of steps) {
      if (verb === "add") target.addEventListener(type, listeners[n], { once: flag });
      else if (verb === "remove") target.removeEventListener(type, listeners[n]);
      else log.push(target.dispatchEvent(new (n ? CustomEvent : Event)(type, { cancelable: flag, detail: n })));
    }
    return log;
  },

  AbortSignal(steps) {
    const log = [];
    const controllers = [0, 1, 2].map(() => new AbortController());
    const signals = controllers.map(({ signal }) => signal);
    for (const [verb, a, b] of steps) {
      const [first, second] = [a, b].map((n) => signals[n % signals.length]);
      if (verb === "abort") controllers[a % 3].abort(b ? `reason ${b}` : undefined);
      else if (verb === "any") signals.push(observed(AbortSignal.any([first, second])));
      else if (verb === "onabort") first.onabort = b ? () => log.push(`handler ${a} ${b}`) : null;
      else first.addEventListener("abort", (event) => log.push([a, event.isTrusted, second.aborted]));
    }
    return [log, signals.map((signal) => [String(signal.reason), attempt(() => signal.throwIfAborted())])];
  },

  async queueMicrotask(kinds) {
    const order = [];
    kinds.forEach((queued, n) => {
      const first = () => (order.push(n), queueMicrotask(() => order.push(-n)));
      if (queued) queueMicrotask(first);
      else void Promise.resolve().then(first);
    });
    for (let turn = 0; turn < 3; turn++) await null;
    return order;
  },
};
