import type { WebRuntime } from "./runtime.ts";

/** It reads the clock that `Date` reads, so it counts whole milliseconds and is recorded. */
export function create({ clock }: WebRuntime): Record<string, unknown> {
  return {
    performance: {
      now: () => clock.elapsedMs(),
      get timeOrigin() {
        return clock.originMs();
      },
    },
  };
}
