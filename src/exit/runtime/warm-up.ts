// A dummy call, which warms up a new enclave while its worker has nothing else to do.
import type { AreaData, Layout } from "../../areas/layout.ts";
import type { Shape } from "./shape.ts";
import type { Start } from "./wire.ts";

/** Its properties come in the order of a real Start's, so that V8 has the objects' hidden classes ready. */
export function warmUpText({ layoutJson }: Shape): string {
  const { fields, chains } = JSON.parse(layoutJson) as Layout;
  const data: AreaData = {};
  for (const name in fields) data[name] = "";
  for (const name in chains) data[name] = [];
  const facts = { point: "", userid: "", origin: "XML", subsys: "", db2Subsys: "", debug: false } as const;
  return JSON.stringify({ facts, data, seed: "", clock: "live", warmUp: true } satisfies Start);
}

/** Runs instead of the exit, and reads the data as an exit would. */
export function dummyExit({ chainNames }: Shape): (call: object) => unknown {
  return (call) => {
    const { data } = call as { data: AreaData };
    return { proceed: !("" in data) && chainNames.every((name) => data[name]?.length === 0) };
  };
}
