import { HllxError } from "../../common/errors.ts";
import { ServiceError } from "../service.ts";
import { readKey } from "./arguments.ts";
import { openView, type Requester, type PoolConfig } from "./direct-access.ts";
import type { Key, Variable } from "./store.ts";

interface Reader {
  find(pool: unknown, name: unknown): Promise<Key & Partial<Variable>>;
  close(): Promise<void>;
}

function keyOf(pool: unknown, name: unknown): Key {
  try {
    return readKey([pool, name]);
  } catch (error) {
    throw error instanceof ServiceError ? new HllxError("BAD_INPUT", error.message) : error;
  }
}

/** INIT, GET and TERM: all that works outside a host. */
export function openReader(config: PoolConfig, requester: Requester): Reader {
  const view = openView(config, requester);
  let closed = false;
  return {
    async find(pool, name) {
      if (closed) throw new HllxError("HOST_CLOSED", "This reader has been closed.");
      const key = keyOf(pool, name);
      return { ...key, ...(await view.get(key)) };
    },
    async close() {
      if (closed) return;
      closed = true;
      await view.close();
    },
  };
}
