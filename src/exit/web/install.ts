import type { WebRuntime } from "./runtime.ts";

/** Calls one of the worker's pure functions, and waits for it. address-space/natives.ts has them. */
export type CallNative = (name: string, ...args: unknown[]) => unknown;

/** Makes the globals of one group, by name. */
export type CreateGroup = (runtime: WebRuntime, callNative: CallNative) => Record<string, unknown>;

/** The groups that were bundled for one exit. `load` evaluates a group's module anew. */
export interface WebSetup {
  groups: [names: string[], load: () => { create: CreateGroup }][];
  callNative: CallNative;
}

// Taken now, before the exit can replace it.
const { defineProperty } = Object;

/** Defines each global as a getter that makes its group on first use. Calling this again discards the groups. */
export function installWeb({ groups, callNative }: WebSetup, runtime: WebRuntime): void {
  for (const [names, load] of groups) {
    let made: Record<string, unknown> | undefined;
    for (const name of names) {
      defineProperty(globalThis, name, {
        configurable: true,
        get: () => (made ??= load().create(runtime, callNative))[name],
        set(this: object | undefined, value: unknown) {
          // `this` may be an object that inherits from the global one, as some polyfills make.
          defineProperty(this ?? globalThis, name, { value, configurable: true, enumerable: true, writable: true });
        },
      });
    }
  }
}
