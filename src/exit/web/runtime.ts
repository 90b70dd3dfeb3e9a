import type { Ask } from "../ask.ts";
import type { Start } from "../runtime/wire.ts";

/** What the enclave's runtime gives to each group of web globals. */
export interface WebRuntime {
  ask: Ask;
  /** The call that is under way. A subroutine exit's groups outlive a call, so they must not keep the result. */
  start: () => Start;
}
