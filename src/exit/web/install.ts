import type { WebRuntime } from "./runtime.ts";

/** Makes the globals of one group, by name. */
export type CreateGroup = (runtime: WebRuntime) => Record<string, unknown>;

/** The groups that were bundled for one exit. `load` evaluates a group's module anew. */
export type WebSetup = [names: string[], load: () => { create: CreateGroup }][];

/**
 * Defines each global as a getter that makes its group on first use. Returns the function that discards the groups, and
 * gives the runtime from which the next are made.
 */
export function installWeb(groups: WebSetup): (runtime: WebRuntime) => void {
  // Taken now, before the exit can replace it.
  const { defineProperty } = Object;
  const discards: (() => void)[] = [];
  let runtime: WebRuntime;

  for (const [names, load] of groups) {
    let made: Record<string, unknown> | undefined;
    discards.push(() => (made = undefined));
    let making = false;

    function read(name: string): unknown {
      // A library may look for the global that it is about to provide. It finds none.
      if (made || making) return made?.[name];
      making = true;
      try {
        return (made = load().create(runtime))[name];
      } finally {
        making = false;
      }
    }

    for (const name of names) {
      defineProperty(globalThis, name, {
        configurable: true,
        get: () => read(name),
        set(this: object | undefined, value: unknown) {
          // `this` may be an object that inherits from the global one, as some polyfills make.
          defineProperty(this ?? globalThis, name, { value, configurable: true, enumerable: true, writable: true });
        },
      });
    }
  }

  return (next) => {
    runtime = next;
    for (const discard of discards) discard();
  };
}
