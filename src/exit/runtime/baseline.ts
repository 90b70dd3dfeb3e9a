// Restoring runs while an exit's changes to the built-ins are still in place, and must never run the exit's code. So it
// calls only the functions taken here, loops by index (for…of would call the exit's iterator),
// and reads only own properties of its own records.
import { allIntrinsics } from "./intrinsics.ts";

const { apply, defineProperty, deleteProperty, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const { isExtensible, ownKeys, setPrototypeOf } = Reflect;
const { assign, create, hasOwn, is } = Object;

type Key = string | symbol;
type Properties = Record<Key, unknown>;

/** One built-in object as it was before any exit ran. */
interface Saved {
  object: Properties;
  prototype: object | null;
  extensible: boolean;
  keys: Key[];
  descriptors: PropertyDescriptor[];
  /** It is in the list of objects to compare in full, where `next` follows it. */
  touched: boolean;
  next: Saved | undefined;
}

/** The first state of a context's built-in objects. */
export interface Baseline {
  /** Must be told of each object whose attributes, accessors, prototype or extensibility may be about to change. */
  touch: (object: unknown) => void;
  /** Must be told of each object that may be about to change in a way that cannot be seen, and so cannot be undone. */
  spoil: (object: unknown) => void;
  /** Must be told of each object whose prototype may be about to change. */
  reparent: (object: unknown) => void;
  /** Undoes every change. False if it could not, and then the context must not be used again. */
  restore: () => boolean;
}

function descriptorOf(object: object, key: Key): PropertyDescriptor {
  const descriptor = getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
  // Or a part that it lacks would be looked up in Object.prototype.
  setPrototypeOf(descriptor, null);
  return descriptor;
}

function save(object: object): Saved {
  const keys = ownKeys(object);
  return {
    object: object as Properties,
    prototype: getPrototypeOf(object),
    extensible: isExtensible(object),
    keys,
    descriptors: keys.map((key) => descriptorOf(object, key)),
    touched: false,
    next: undefined,
  };
}

/** A deleted property is not put back, because it would come last in the order of keys. */
function restoreInFull({ object, prototype, extensible, keys, descriptors }: Saved): boolean {
  if (isExtensible(object) !== extensible) return false;
  if (getPrototypeOf(object) !== prototype && !setPrototypeOf(object, prototype)) return false;
  const found = ownKeys(object);
  let kept = 0;
  for (let index = 0; index < found.length; index++) {
    const key = found[index] as Key;
    if (kept < keys.length && key === keys[kept]) {
      if (!defineProperty(object, key, descriptors[kept++] as PropertyDescriptor)) return false;
    } else if (!deleteProperty(object, key)) return false;
  }
  return kept === keys.length;
}

/** Whether any of these has an enumerable property of its own, under a string or a symbol. */
function anyEnumerable(objects: object[]): boolean {
  // The first place is for the object that receives the copies.
  const copies = (objects[0] = create(null) as object);
  apply(assign, undefined, objects);
  return ownKeys(copies).length > 0;
}

/** Saves the built-ins, and the objects that `roots` lead to. */
export function takeBaseline(roots: unknown[]): Baseline {
  const all = allIntrinsics(roots).map(save);
  const byObject = new Map<unknown, Saved>(all.map((saved) => [saved.object, saved]));
  const savedOf = byObject.get.bind(byObject);
  let touched: Saved | undefined;
  let spoiled = false;

  // Nearly all built-ins have no enumerable property, and whatever syntax adds to them or redefines is enumerable.
  const isOpen = ({ object, descriptors }: Saved): boolean =>
    object === globalThis || descriptors.some(({ enumerable }) => enumerable);
  const open = all.filter(isOpen);
  const closed = all.filter((saved) => !isOpen(saved));
  const closedObjects = [{}, ...closed.map(({ object }) => object)];
  const properties = closed.flatMap(({ object, keys, descriptors }) =>
    keys.map((key, index) => {
      const { value, writable, configurable } = descriptors[index] as Properties;
      return { object, key, value, writable, configurable };
    }),
  );
  const writable = properties.filter((each) => each.writable);
  const deletable = properties.filter((each) => each.configurable);

  function touch(object: unknown): void {
    const saved = savedOf(object);
    if (!saved || saved.touched) return;
    saved.touched = true;
    saved.next = touched;
    touched = saved;
  }

  function restoreTouched(): boolean {
    for (; touched; touched = touched.next) {
      touched.touched = false;
      if (!restoreInFull(touched)) return false;
    }
    return true;
  }

  function restore(): boolean {
    if (spoiled) return false;
    for (let index = 0; index < open.length; index++) touch((open[index] as Saved).object);
    // After this, no built-in has a getter or a prototype of the exit's, so its properties are safe to read.
    if (!restoreTouched()) return false;
    for (let index = 0; index < deletable.length; index++) {
      const { object, key } = deletable[index] as (typeof properties)[0];
      if (!hasOwn(object, key)) return false;
    }
    for (let index = 0; index < writable.length; index++) {
      const { object, key, value } = writable[index] as (typeof properties)[0];
      if (!is(object[key], value)) touch(object);
    }
    if (anyEnumerable(closedObjects)) {
      for (let index = 1; index < closedObjects.length; index++) {
        if (anyEnumerable([{}, closedObjects[index] as object])) touch(closedObjects[index]);
      }
    }
    return restoreTouched();
  }

  // Called without `new`, two Intl constructors add a hidden property to any object that inherits from their prototype.
  function reparent(object: unknown): void {
    if (savedOf(object)) for (let index = 0; index < all.length; index++) touch((all[index] as Saved).object);
  }

  return { touch, reparent, spoil: (object) => void (spoiled ||= savedOf(object) !== undefined), restore };
}
