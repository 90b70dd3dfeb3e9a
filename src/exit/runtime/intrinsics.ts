const { getPrototypeOf, getOwnPropertyDescriptor, ownKeys } = Reflect;

/** V8 shows the prototype of its call sites only to `Error.prepareStackTrace`. */
function callSite(): unknown {
  const hooks = Error as { prepareStackTrace?: (error: Error, sites: unknown[]) => unknown };
  hooks.prepareStackTrace = (_error, sites) => sites[0];
  const site: unknown = new Error().stack;
  delete hooks.prepareStackTrace;
  return site;
}

/** The built-in objects that no chain of properties leads to from the global object. */
function hiddenIntrinsics(): unknown[] {
  const segments = new Intl.Segmenter().segment("");
  const functions = [function* () {}, async function () {}, async function* () {}];
  const { Iterator } = globalThis as unknown as { Iterator: { from(source: object): { drop(count: number): object } } };
  const wrapped = Iterator.from({ next: () => ({ done: true }) });
  const iterators = [[], "", new Map(), new Set(), segments].map((each) => each[Symbol.iterator]());
  const samples = [...functions, ...iterators, "".matchAll(/(?:)/g), wrapped, wrapped.drop(0), segments, callSite()];
  // Reading `callee` of a strict function's arguments calls a built-in that throws.
  // eslint-disable-next-line prefer-rest-params
  const thrower: unknown = getOwnPropertyDescriptor(arguments, "callee")?.get;
  // Every error has the same getter and setter for its stack.
  const { get, set } = getOwnPropertyDescriptor(new Error(), "stack") as Record<string, unknown>;
  return [thrower, get, set, ...samples.map((sample) => getPrototypeOf(Object(sample) as object))];
}

/** Every object of this context that an exit can reach without making it, and those that `roots` lead to. */
export function allIntrinsics(roots: unknown[]): object[] {
  const found = new Set<object>();
  function add(value: unknown): void {
    if (Object(value) === value) found.add(value as object);
  }
  [globalThis, ...hiddenIntrinsics(), ...roots].forEach(add);
  for (const object of found) {
    add(getPrototypeOf(object));
    for (const key of ownKeys(object)) {
      const { value, get, set } = getOwnPropertyDescriptor(object, key) as Record<string, unknown>;
      add(value);
      add(get);
      add(set);
    }
  }
  return [...found];
}
