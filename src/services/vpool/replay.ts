import { trimBlanks } from "../../common/text.ts";
import { ServiceError, valueOf, type ReplayRules } from "../service.ts";
import type { PoolSettings } from "./settings.ts";
import { copySharedPool } from "./shared-view.ts";

/** `vpool.update` does with take and swap what other exits do with get and put. */
const plainForms: Record<string, string> = { "vpool.take": "vpool.get", "vpool.swap": "vpool.put" };

export const replayRules: ReplayRules<PoolSettings> = {
  keysOf({ operation, args: padded }) {
    const args = padded.map((arg) => (typeof arg === "string" ? trimBlanks(arg) : arg));
    const plain = plainForms[operation] ?? operation;
    // The reply to a put does not depend on the value.
    return { same: [operation, args], similar: [plain, plain === "vpool.put" ? args.slice(0, 2) : args] };
  },

  answerFrom(_recorded, reply, { operation, args }) {
    const value = valueOf(reply);
    if (operation === "vpool.swap") return value !== false && trimBlanks(String(args[3]));
    if (operation === "vpool.put") return { rc: 0 };
    if (operation === "vpool.take" && value === undefined) {
      throw new ServiceError("HLXV004E The variable was not defined when the call was recorded.");
    }
    return value;
  },

  live: {
    async copy(settings, place) {
      if (settings.postgres) await copySharedPool(settings.postgres.env, place.folder);
      else place.copyDatabase("vpool.db");
      return { ...settings, postgres: undefined };
    },
    writeFor({ operation, args }) {
      if (operation === "vpool.swap") return { operation: "vpool.put", args: [args[0], args[1], args[3]] };
      return ["vpool.define", "vpool.put", "vpool.delete"].includes(operation) ? { operation, args } : undefined;
    },
    lockOf({ operation, args }) {
      if (!["vpool.take", "vpool.swap", "vpool.release"].includes(operation)) return undefined;
      return { name: JSON.stringify(args.slice(0, 2)), releases: operation !== "vpool.take" };
    },
  },
};
