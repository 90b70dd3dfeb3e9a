// Runs in an exit. Finds every object that the exit can reach, and describes each one.
/* global crypto, Headers, ReadableStream, URLSearchParams */
const template = (strings) => strings;
const { getPrototypeOf: protoOf } = Object;

function callSite() {
  const { prepareStackTrace } = Error;
  const own = Object.hasOwn(Error, "prepareStackTrace");
  Error.prepareStackTrace = (_, sites) => sites[0];
  const { stack } = new Error();
  if (own) Error.prepareStackTrace = prepareStackTrace;
  else delete Error.prepareStackTrace;
  return stack;
}

/** Our runtime shares the built-ins with the exit, so an exit that replaces them is handed some of its objects. */
function handedOver(work) {
  const handed = [];
  const { keys } = Object;
  const { map } = Array.prototype;
  Object.keys = (object) => (handed.push(object), keys(object));
  Array.prototype.map = function (...args) {
    handed.push(this);
    return map.apply(this, args);
  };
  thrownBy(work);
  Object.keys = keys;
  Array.prototype.map = map;
  return handed;
}

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

/** Where a search starts: the global object, the exit's argument, and values whose prototypes no global names. */
const roots = {
  globalThis: () => globalThis,
  call: (call) => call,
  block: ({ data }) => data.packageDesc.getmain("text"),
  chainIterator: ({ data }) => data.packageDesc[Symbol.iterator](),
  fault: ({ data }) => thrownBy(() => (data.noSuchField = "")),
  handed: ({ data }) => handedOver(() => (data.packageDesc.getmain("text").noSuchField = "")),
  serviceError: ({ vpool }) => vpool.put("P", "undefined", "x").catch((error) => error),
  serviceReply: ({ zmf }) => zmf.list("REASONS SERVICE LIST", {}).catch((error) => error),
  error: () => new Error("text"),
  callSite,
  template: () => template`a${0}b`,
  arguments: function () {
    return arguments;
  },
  generator: () => function* () {},
  asyncFunction: () => async function () {},
  asyncGenerator: () => async function* () {},
  mapIterator: () => new Map().keys(),
  setIterator: () => new Set().keys(),
  stringIterator: () => ""[Symbol.iterator](),
  matchIterator: () => "".matchAll(/a/g),
  iteratorHelper: () => [].values().drop(0),
  wrappedIterator: () => Iterator.from({ next() {} }),
  segments: () => new Intl.Segmenter().segment(""),
  segmentIterator: () => new Intl.Segmenter().segment("")[Symbol.iterator](),
  headersIterator: () => new Headers().keys(),
  searchIterator: () => new URLSearchParams().keys(),
  streamIterator: () => new ReadableStream().values(),
  namedConsole: () => console.context(),
  boundCompare: () => new Intl.Collator().compare,
  rawJson: () => JSON.rawJSON("1"),
  resolver: () => Promise.withResolvers(),
  revocable: () => Proxy.revocable({}, {}),
  subtle: () => crypto.subtle,
};

const isObject = (value) => Object(value) === value;

/** A step is `__proto__`, or a key and the part of its descriptor. `read` calls a getter of the global object. */
function follow(object, step) {
  if (step === "__proto__") return protoOf(object);
  const [name, part = "value"] = step.split(":");
  const key = Reflect.ownKeys(object).find((each) => nameOf(each) === name);
  return part === "read" ? object[key] : Object.getOwnPropertyDescriptor(object, key)[part];
}

const nameOf = (key) => (typeof key === "symbol" ? `@${key.description}` : key);

/** The object at a path that `view` gave. */
export async function objectAt(path, call) {
  const [root, ...steps] = path.split("/");
  const start = roots[root](call);
  // In a list, so that nothing asks the object for a `then`.
  return [steps.reduce(follow, start instanceof Promise ? await start : start)];
}

/** What an object holds outside its properties. */
function hiddenState(object, readStack) {
  if (typeof object === "function") return Function.prototype.toString.call(object).slice(0, 60) + readStack(object);
  const holds = (type) => protoOf(object) === type.prototype;
  if (holds(Map) || holds(Set)) return `size ${object.size}`;
  if (holds(Date)) return object.getTime();
  if (holds(RegExp)) return String(object);
  return readStack(object);
}

export const lastMatch = () =>
  JSON.stringify(["input", "lastMatch", "lastParen", "leftContext", "rightContext", "$1", "$9"].map((n) => RegExp[n]));

/** One line for each object: its path, a tab, and all that can be learned of it. */
export async function view(call, starts = roots) {
  const found = new Map();
  function show(value, path, step) {
    if (!isObject(value)) return `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`;
    if (!found.has(value)) found.set(value, step ? `${path}/${step}` : path);
    return found.get(value);
  }
  for (const [name, make] of Object.entries(starts)) {
    const root = make(call);
    show(root instanceof Promise ? await root : root, name);
  }
  // V8 keeps a captured stack in a hidden slot, which this getter reads even after the property has been deleted.
  const getStack = Object.getOwnPropertyDescriptor(new Error(), "stack").get;
  const readStack = (object) => String(getStack?.call(object));

  const lines = [];
  for (const [object, path] of found) {
    let line = `${path}\t${Object.isExtensible(object)} ${show(protoOf(object), path, "__proto__")}`;
    for (const key of Reflect.ownKeys(object)) {
      const name = nameOf(key);
      const { value, get, set, writable, enumerable, configurable } = Object.getOwnPropertyDescriptor(object, key);
      line += ` | ${name} ${+writable}${+enumerable}${+configurable} `;
      if (writable !== undefined) line += show(value, path, name);
      else line += `${show(get, path, `${name}:get`)} ${show(set, path, `${name}:set`)}`;
      if (get && object === globalThis) line += show(object[key], path, `${name}:read`);
    }
    lines.push(`${line} | ${hiddenState(object, readStack)}`.replaceAll("\n", " "));
  }
  return lines;
}
