import { inMemory } from "../../common/database.ts";
import { list, text } from "../../common/schema.ts";
import type { Service } from "../service.ts";
import { openPool } from "./index.ts";
import { poolOperations } from "./operations.ts";
import { poolSchema, type PoolSettings } from "./settings.ts";
import { openSqliteStore } from "./sqlite-store.ts";
import type { Store } from "./store.ts";

declare module "../service.ts" {
  interface Allow {
    /** Masks of the pools that the exit may use. Without it, the exit may use all. */
    readonly vpool?: readonly string[];
  }
}

export const vpoolService = {
  name: "vpool" as const,
  operationNames: ["init", "term", "define", "delete", "put", "get", "take", "swap", "release"],
  settings: poolSchema,
  grants: list(text("a pool's name or a mask, such as PAY*")).optional(),
  outlastsReload: true,
  open({ stateDir, log }, vpool) {
    const pool = openPool({ stateDir, vpool, log });
    return {
      operations: pool.operations,
      whyNotReady: () => (pool.isDown?.() ? "The variable pool in PostgreSQL is not open." : undefined),
      close: () => pool.close(),
    };
  },
  openForTest() {
    let store: Store | undefined;
    return { operations: poolOperations(async (work) => work((store ??= openSqliteStore(inMemory)))) };
  },
  adviseOn: (operation) =>
    operation === "vpool.update" ? 'An update is a "vpool.take" and then a "vpool.swap".' : undefined,
  loadReplayRules: async () => (await import("./replay.ts")).replayRules,
} satisfies Service<PoolSettings>;
