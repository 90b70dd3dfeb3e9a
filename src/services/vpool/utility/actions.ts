// What each action does to the pool.
import { countChars, grouped, plural } from "../../../common/text.ts";
import { nameOf } from "../arguments.ts";
import type { PoolChanges, PoolView } from "../direct-access.ts";
import type { Entry } from "../store.ts";
import type { Action } from "./deck.ts";

export interface Outcome {
  readonly rc: 0 | 4 | 8;
  readonly count: number;
  readonly message: string;
}

/** Called with each variable that an action lists or changes. The action waits for it. */
export type Show = (entry: Entry) => Promise<void> | undefined;

function counted(count: number, done: string): Outcome {
  if (count === 0) return { rc: 4, count, message: "No variable matches." };
  return { rc: 0, count, message: `${plural(count, "variable")} ${done}.` };
}

export async function list(pool: PoolView, action: Action, show: Show): Promise<Outcome> {
  let count = 0;
  for await (const entry of pool.scan(action)) {
    await show(entry);
    count++;
  }
  return counted(count, "listed");
}

export async function perform(pool: PoolChanges, action: Action, show: Show, dryRun: boolean): Promise<Outcome> {
  const { verb, value } = action;
  if (verb === "LIST") return list(pool, action, show);
  const would = dryRun ? "would be " : "";
  const length = Math.max(1, countChars(value));

  if (verb === "INSERT") {
    const entry = { pool: action.pool.text, name: action.name.text, length, value };
    if (await pool.get(entry)) {
      return { rc: 8, count: 0, message: `${nameOf(entry)} already exists. Use UPDATE, or DELETE it first.` };
    }
    await pool.set(entry);
    await show(entry);
    return counted(1, `${would}inserted`);
  }

  let count = 0;
  let lengthened = 0;
  for await (const found of pool.scan(action)) {
    count++;
    if (verb === "DELETE") {
      await pool.delete(found);
      await show(found);
    } else {
      // Never shorter: exits rely on the length that they defined.
      const entry = { ...found, value, length: Math.max(found.length, length) };
      if (length > found.length) lengthened++;
      await pool.set(entry);
      await show(entry);
    }
  }
  const note = lengthened > 0 ? `, ${grouped(lengthened)} of them lengthened to ${grouped(length)}` : "";
  return counted(count, would + (verb === "DELETE" ? "deleted" : `updated${note}`));
}
