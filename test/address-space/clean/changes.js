// Runs in an exit. Each function changes `object`, or the context, in one of the ways that JavaScript has.
/* global setInterval */
const { defineProperty, getOwnPropertyDescriptor: descriptorOf } = Object;
const returning = (object) =>
  function () {
    return object;
  };
const flip = (name) => (object, key) => defineProperty(object, key, { [name]: !descriptorOf(object, key)?.[name] });

/** Changes that leave an object as it was once its properties and prototype are put back. */
export const reversible = {
  assign: (object, key, value) => (object[key] = value),
  assignAll: (object, key, value) => Object.assign(object, { [key]: value }),
  reflectSet: (object, key, value) => Reflect.set(object, key, value),
  setOnReceiver: (object, key, value) => Reflect.set({}, key, value, object),
  setThroughSuper: (object, key, value) =>
    ({
      set() {
        super[key] = value;
      },
    }).set.call(object),
  destructure: (object, key, value) => ([object[key]] = [value]),
  define: (object, key, value) => defineProperty(object, key, { value, configurable: true }),
  defineAll: (object, key, value) => Object.defineProperties(object, { [key]: { value, configurable: true } }),
  reflectDefine: (object, key, value) => Reflect.defineProperty(object, key, { value, configurable: true }),
  hideOrShow: (object, key) =>
    defineProperty(object, key, { enumerable: !descriptorOf(object, key)?.enumerable, configurable: true }),
  readOnly: (object, key) => defineProperty(object, key, { writable: false, configurable: true }),
  getterOfSameValue: (object, key) => defineProperty(object, key, { get: returning(object[key]), configurable: true }),
  defineGetter: (object, key, value) => Object.prototype.__defineGetter__.call(object, key, returning(value)),
  defineSetter: (object, key) => Object.prototype.__defineSetter__.call(object, key, () => {}),
  // It keeps the value, and makes the property enumerable without a call to any function.
  classField: (object, key) =>
    new (class extends returning(object) {
      [key] = object[key];
    })(),
  setPrototype: (object) => Object.setPrototypeOf(object, Object.create(Object.getPrototypeOf(object))),
  reflectSetPrototype: (object) => Reflect.setPrototypeOf(object, null),
  protoSetter: (object) => descriptorOf(Object.prototype, "__proto__").set.call(object, { __proto__: null, added: 1 }),
  push: (object, _, value) => Array.prototype.push.call(object, value),
  arrayOf: (object, _, value) => Array.of.call(returning(object), value),
  revive: (object, _, value) =>
    JSON.parse("[0, 0]", function (key, old) {
      if (key === "0" && this.length === 2) this[1] = object;
      return this === object ? value : old;
    }),
  iteratorTagSetter: (object) => descriptorOf(Iterator.prototype, Symbol.toStringTag).set.call(object, "Changed"),
  match: () => /(se)(cret)/.exec("a secret text"),
  matchInput: () => (RegExp.input = "secret"),
  replace: () => "a secret text".replace(/s(e)c/g, ""),
  stackLimit: () => (Error.stackTraceLimit = 1),
  stackFormat: () => (Error.prepareStackTrace = () => "changed"),
  count: () => console.count(),
  time: () => console.time(),
  timer: (object, key, value) => setTimeout(() => (object[key] = value), 3_600_000),
  interval: () => setInterval(() => {}, 3_600_000),
};

/** Changes that JavaScript cannot take back, or only with care. */
export const lasting = {
  delete: (object, key) => delete object[key],
  reflectDelete: (object, key) => Reflect.deleteProperty(object, key),
  moveToEnd(object, key) {
    const descriptor = descriptorOf(object, key) ?? { configurable: true };
    delete object[key];
    defineProperty(object, key, descriptor);
  },
  deleteAndAssign(object, key) {
    const value = object[key];
    delete object[key];
    object[key] = value;
  },
  flipWritable: flip("writable"),
  fix: (object, key) => defineProperty(object, key, { configurable: false }),
  preventExtensions: (object) => Object.preventExtensions(object),
  reflectPreventExtensions: (object) => Reflect.preventExtensions(object),
  seal: (object) => Object.seal(object),
  freeze: (object) => Object.freeze(object),
  captureStack: (object) => Error.captureStackTrace(object),
  legacyIntl(object) {
    const parent = Object.getPrototypeOf(object);
    const grandparent = Object.getPrototypeOf(parent);
    // The object itself is not passed to any function that is known to change objects.
    const changed = grandparent ? parent : object;
    Object.setPrototypeOf(changed, Intl.NumberFormat.prototype);
    Intl.NumberFormat.call(object);
    Object.setPrototypeOf(changed, grandparent ?? parent);
  },
  hiddenStack(object) {
    Error.captureStackTrace(object);
    object.stack = "secret";
    delete object.stack;
  },
};

/** Changes by code that is not in the exit's bundle, and is not in strict mode. */
export const compiled = {
  evalVar: () => (0, eval)("var declared = 1"),
  evalFunction: () => (0, eval)("function escape() {}"),
  implicitGlobal: () => Function("undeclared = 1")(),
  withAssign: (object) => Function("object", "with (object) toString = 1")(object),
  compiledDelete: (object, key) => Function("o", "k", "const value = o[k]; delete o[k]; o[k] = value")(object, key),
  generatorBody: (object, key) => roundabout("o", "k", "o[k] = 1")(object, key).next(),
};

const roundabout = (...texts) => function* () {}.constructor(...texts);
