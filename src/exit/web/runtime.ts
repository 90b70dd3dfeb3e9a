import type { Ask, StartRequest } from "../ask.ts";
import type { Clock } from "../runtime/clock.ts";
import type { Start } from "../runtime/wire.ts";

/** What the enclave's runtime gives to each group of web globals. */
export interface WebRuntime {
  ask: Ask;
  request: StartRequest;
  clock: Pick<Clock, "skip" | "elapsedMs" | "originMs">;
  /** Fails the call at once, as if the exit had thrown this. For an error that no code of the exit can catch. */
  abort: (thrown: unknown) => void;
  /** The call that is under way. A subroutine exit's groups outlive a call, so they must not keep the result. */
  start: () => Start;
}
