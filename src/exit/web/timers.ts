// Each wait is a request to the host, so it is traced and replayed like any other, and ends with its call.
import type { Start } from "../runtime/wire.ts";
import type { WebRuntime } from "./runtime.ts";

export function create({ request, clock, abort, start }: WebRuntime): Record<string, unknown> {
  const cancels = new Map<number, () => void>();
  let call: Start | undefined;
  let lastId = 0;

  function set(callback: unknown, delay: unknown, args: unknown[], repeats: boolean): number {
    if (typeof callback !== "function") throw new TypeError("A timer's first argument should be a function.");
    // A subroutine exit's earlier calls may have left timers, which the runtime has withdrawn.
    if (call !== start()) cancels.clear();
    call = start();
    const id = ++lastId;
    // An interval of 0 would keep virtual time from moving.
    const ms = Math.max(Number(delay) | 0, repeats ? 1 : 0);

    const wait = (): void => {
      const { reply, cancel } = request("timers.wait", [ms], { background: true });
      cancels.set(id, cancel);
      reply.then(fire).catch(abort);
    };
    const fire = (value: unknown): void => {
      clock.skip((value as { skippedMs?: number } | undefined)?.skippedMs ?? 0);
      Reflect.apply(callback, globalThis, args);
      if (repeats && cancels.has(id)) wait();
      else cancels.delete(id);
    };
    wait();
    return id;
  }

  function clear(id?: unknown): void {
    cancels.get(Number(id))?.();
    cancels.delete(Number(id));
  }

  return {
    setTimeout: (callback: unknown, delay?: unknown, ...args: unknown[]) => set(callback, delay, args, false),
    setInterval: (callback: unknown, delay?: unknown, ...args: unknown[]) => set(callback, delay, args, true),
    clearTimeout: clear,
    clearInterval: clear,
  };
}
