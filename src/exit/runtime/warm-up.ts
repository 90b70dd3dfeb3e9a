// A made-up call, which a new context goes through while its worker has nothing else to do.
import type { AreaData, Layout } from "../../areas/layout.ts";
import type { Shape } from "./shape.ts";
import type { Start } from "./wire.ts";

/** Its names come in the order of a real Start's, so that V8 has the objects' hidden classes ready. */
export function rehearsalText({ layoutJson }: Shape): string {
  const { fields, chains } = JSON.parse(layoutJson) as Layout;
  const data: AreaData = {};
  for (const name in fields) data[name] = "";
  for (const name in chains) data[name] = [];
  const facts = { point: "", userid: "", origin: "XML", subsys: "", db2Subsys: "", debug: false } as const;
  return JSON.stringify({ facts, data, seed: "", clock: "live", rehearsal: true } satisfies Start);
}

/** Takes the exit's place. */
export function standIn({ chainNames }: Shape): (call: object) => unknown {
  return (call) => {
    const { data } = call as { data: AreaData };
    return { proceed: !("" in data) && chainNames.every((name) => data[name]?.length === 0) };
  };
}
