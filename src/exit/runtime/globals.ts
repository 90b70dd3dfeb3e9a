import { installClock, type Clock } from "./clock.ts";
import { harden } from "./harden.ts";
import { installRandom } from "./random.ts";

/** The controls of a context's built-ins. */
export interface Globals {
  clock: Clock;
  seedRandom: (seed: string) => void;
  /** Must be called before an exit is given anything that depends on its call. */
  onRead: () => void;
}

/** Adapts the built-ins of a new context, for any language. `onRead` is told of each use of the clock or randomness. */
export function installGlobals(onRead: () => void = () => undefined): Globals {
  harden();
  (Error as { stackTraceLimit?: number }).stackTraceLimit = 30;
  return { clock: installClock(onRead), seedRandom: installRandom(onRead), onRead };
}
