// JavaScript's syntax can assign a property, delete one, or define one that is enumerable. Any other change to an
// object needs one of the functions below.
const { apply, defineProperty, getOwnPropertyDescriptor } = Reflect;

type Report = (object: unknown) => void;
type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Replaces each function that can change an object's attributes, accessors, prototype or extensibility with one that
 * first reports the object, as `Baseline` asks. A proxy passes such changes on, so its target is reported when it is made.
 */
export function watchReflection(touch: Report, spoil: Report, reparent: Report): void {
  function replace(owner: object, key: string, wrap: (real: Method) => Method, part: "value" | "set" = "value"): void {
    const real = getOwnPropertyDescriptor(owner, key)?.[part] as Method;
    const wrapper = wrap(real);
    defineProperty(wrapper, "length", { value: real.length });
    defineProperty(wrapper, "name", { value: real.name });
    defineProperty(owner, key, { [part]: wrapper });
  }

  // A bound function prints as native code. An arrow function or a method, like a built-in, is no constructor.
  const ofArgument = (real: Method, report = touch): Method =>
    ((target: unknown, a: unknown, b: unknown) => (report(target), real(target, a, b))).bind(undefined);
  const ofReceiver = (real: Method, report = touch): Method =>
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is installed as a method
    ({
      method(this: unknown, ...args: unknown[]): unknown {
        report(this);
        return apply(real, this, args);
      },
    }).method;

  for (const key of ["defineProperty", "preventExtensions"]) {
    replace(Object, key, ofArgument);
    replace(Reflect, key, ofArgument);
  }
  for (const key of ["defineProperties", "freeze", "seal"]) replace(Object, key, ofArgument);
  for (const key of ["__defineGetter__", "__defineSetter__"]) replace(Object.prototype, key, ofReceiver);
  for (const owner of [Object, Reflect]) replace(owner, "setPrototypeOf", (real) => ofArgument(real, reparent));
  replace(Object.prototype, "__proto__", (real) => ofReceiver(real, reparent), "set");

  replace(Error, "captureStackTrace", (real) => {
    // The stack starts below the given function, and so never shows this one.
    const capture = (target: unknown, below: unknown): unknown => {
      // V8 keeps the stack in a slot that outlasts the property.
      spoil(target);
      return real(target, typeof below === "function" && below !== bound ? below : capture);
    };
    const bound = capture.bind(undefined);
    return bound;
  });

  const RealProxy = Proxy;
  replace(RealProxy, "revocable", (real) => ofArgument(real, reparent));
  replace(globalThis, "Proxy", (real) => {
    function create(target: object, handler: object): unknown {
      reparent(target);
      return (new.target as unknown) ? new RealProxy(target, handler) : real(target, handler);
    }
    const bound = create.bind(undefined) as Method;
    defineProperty(bound, "revocable", getOwnPropertyDescriptor(real, "revocable") as PropertyDescriptor);
    return bound;
  });
}
