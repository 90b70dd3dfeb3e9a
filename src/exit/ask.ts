import type { RequestOptions } from "./runtime/wire.ts";

/** Sends a request to the host's operation of that name. Arguments and results travel as JSON. */
export type Ask = (operation: string, ...args: unknown[]) => Promise<unknown>;

/** As `Ask`, with options. After `cancel`, which needs `cancellable` or `background`, `reply` never settles. */
export type StartRequest = (
  operation: string,
  args: unknown[],
  options?: RequestOptions,
) => { reply: Promise<unknown>; cancel: () => void };
