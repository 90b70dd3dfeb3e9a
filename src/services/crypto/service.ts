// What is behind `crypto.subtle`. It keeps nothing and needs no grant, so it is the same in a test and in a replay.
import { Semaphore } from "../../common/semaphore.ts";
import type { CryptoReply } from "../../exit/web/subtle-wire.ts";
import { ServiceError, type CallContext, type Operation, type Operations, type Service } from "../service.ts";
import { methods } from "./methods.ts";

/** Node does this work on four threads, which files and name lookups need too. */
const threads = new Semaphore(2);
/** One request of a call runs at a time, so that a call with thousands does not keep the others waiting. */
const turns = new WeakMap<AbortSignal, Semaphore>();

function operationOf(method: (args: readonly unknown[], source: unknown) => Promise<unknown>): Operation {
  async function run(args: readonly unknown[], { signal, secret }: CallContext): Promise<CryptoReply> {
    if (signal.aborted) throw new ServiceError("The call has ended.");
    try {
      return { result: await method(args, secret) };
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      const name = error instanceof DOMException || error instanceof TypeError ? error.name : "OperationError";
      return { refusal: { name, message: error.message } };
    }
  }
  return {
    run(args, context) {
      const call = context.callSignal ?? context.signal;
      const turn = turns.get(call) ?? new Semaphore(1);
      turns.set(call, turn);
      return turn.run(() => threads.run(() => run(args, context)));
    },
  };
}

const operations: Operations = Object.fromEntries(
  Object.entries(methods).map(([name, method]) => [`crypto.${name}`, operationOf(method)]),
);

export const cryptoService = {
  name: "crypto" as const,
  operationNames: Object.keys(methods),
  open: () => ({ operations }),
  loadReplayRules: () =>
    Promise.resolve({ compute: ({ operation, args }, context) => operations[operation]?.run(args, context) }),
} satisfies Service;
