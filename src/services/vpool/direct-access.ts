// The one way to open the pool from outside a host.
import { setTimeout as sleep } from "node:timers/promises";
import { HllxError } from "../../common/errors.ts";
import type { PostgresSettings } from "../../common/postgres/settings.ts";
import { accessOf, defaultClass, grants, type Security } from "../../common/security.ts";
import { excerpt } from "../../common/text.ts";
import { openSharedReader, openSharedView } from "./shared-view.ts";
import { hasSqliteStore, openSqliteStore } from "./sqlite-store.ts";
import { type Holder, nothing, type Store } from "./store.ts";

/** The parts of a project's configuration that the pool needs. */
export interface PoolConfig {
  readonly stateDir: string;
  readonly security?: Security;
  readonly vpool?: { readonly postgres?: PostgresSettings };
}

export interface Requester {
  readonly userid: string;
  readonly className?: string;
}

export type PoolView = Pick<Store, "get" | "scan">;
export type PoolChanges = Pick<Store, "get" | "scan" | "set" | "delete">;

const resource = "HLLX.VPOOL";
const retryMs = 25;
/** The wait for a "host" is not zero: it may be a single `hllx call`, or another utility that is about to lock. */
const waitMs: Record<Holder, number> = { host: 250, utility: 5000 };
const inUse: Record<Holder, string> = {
  host: "A host has the variable pool open, so only LIST is allowed. Stop the host, then run this again.",
  utility: "The variable pool is in use by another `hllx vpool` command. Run this again when that has ended.",
};

function authorize(
  { security }: PoolConfig,
  { userid, className = defaultClass }: Requester,
  wanted: "READ" | "UPDATE",
): void {
  if (className.trim() === "") {
    throw new HllxError("BAD_INPUT", "The class is blank. In a shell, quote a name that has a $: --class '$CHGMAN'.");
  }
  const access = accessOf(security, { userid, className: className.trim(), resource });
  if (access === "NO_SECURITY" || grants(access, wanted)) return;
  // A missing profile denies, or naming any other class would get round the check.
  const cause = access === "NO_PROFILE" ? "the security section of hllx.yaml has no such profile" : `it has ${access}`;
  const profile = `${resource} in class ${excerpt(className.toUpperCase())}`;
  throw new HllxError("NOT_AUTHORIZED", `HLXV010E User ${userid} needs ${wanted} access to ${profile}, but ${cause}.`);
}

/** Needs READ. Takes no lock and creates no pool. The caller closes it. */
export function openView(config: PoolConfig, requester: Requester): Pick<Store, "get" | "close"> {
  authorize(config, requester, "READ");
  const shared = config.vpool?.postgres;
  return shared ? openSharedReader(shared.env) : openLocalView(config);
}

function openLocalView(config: PoolConfig): PoolView & Pick<Store, "close"> {
  let store: Store | undefined;
  const current = (): Store | undefined =>
    (store ??= hasSqliteStore(config.stateDir) ? openSqliteStore(config.stateDir) : undefined);
  current();
  return {
    get: (key) => current()?.get(key),
    scan: (selection) => current()?.scan(selection) ?? nothing(),
    close: () => store?.close(),
  };
}

/** Needs READ. Works beside running hosts. */
export async function readPool<T>(
  config: PoolConfig,
  requester: Requester,
  work: (pool: PoolView) => Promise<T>,
): Promise<T> {
  authorize(config, requester, "READ");
  const shared = config.vpool?.postgres;
  const view = shared ? await openSharedView(shared.env) : openLocalView(config);
  try {
    return await work(view);
  } finally {
    await view.close();
  }
}

/** Needs UPDATE, and that no host has the pool open. One transaction, undone if `work` throws or in a dry run. */
export async function changePool<T>(
  config: PoolConfig,
  { dryRun = false, ...requester }: Requester & { readonly dryRun?: boolean },
  work: (pool: PoolChanges) => Promise<T>,
): Promise<T> {
  authorize(config, requester, "UPDATE");
  const shared = config.vpool?.postgres;
  const store = shared
    ? await (await import("./postgres-store.ts")).openPostgresStore(shared.env)
    : openSqliteStore(config.stateDir);
  try {
    for (let waitedMs = 0, holder; (holder = await store.lock("utility")); waitedMs += retryMs) {
      if (waitedMs >= waitMs[holder]) throw new HllxError("BAD_STATE", `HLXV011E ${inUse[holder]}`);
      await sleep(retryMs);
    }
    return await store.transaction(() => work(store), !dryRun);
  } finally {
    await store.close();
  }
}
