import type { WebRuntime } from "./runtime.ts";

/** Makes the globals of one group, by name. */
export type CreateGroup = (runtime: WebRuntime) => Record<string, unknown>;

/** The groups that were bundled for one exit. `load` evaluates a group's module anew. */
export type WebSetup = [names: string[], load: () => { create: CreateGroup }][];

// Taken now, before the exit can replace it.
const { defineProperty } = Object;

/** Defines each global as a getter that makes its group on first use. Calling this again discards the groups. */
export function installWeb(groups: WebSetup, runtime: WebRuntime): void {
  for (const [names, load] of groups) {
    let made: Record<string, unknown> | undefined;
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
}
