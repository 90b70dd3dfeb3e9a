// The DSS services on a library of 50,000 members, against one of 5,000.
import assert from "node:assert/strict";
import { openZmf } from "../../src/services/zmf/index.ts";
import { figure, mediansUs, ratio, scratch } from "../measure.ts";

const ignore = (): void => {};
const log = { info: ignore, warn: ignore, error: ignore };
const caller = { userid: "BENCH", origin: "XML", depth: 0, signal: new AbortController().signal, warn: ignore };

function library(size: number) {
  const dir = scratch();
  const zmf = openZmf({ dir, stateDir: dir, codePage: "1047", log });
  const catalog = zmf.catalog();
  catalog.transaction(() => {
    for (const name of ["BASE", "OUT"]) catalog.allocate(name);
    catalog.defineBaseline("BASE", { applName: "ACTP", libType: "SRC", deltaLib: "DELTA" });
    for (let i = 0; i < size; i++) {
      const records = Array.from({ length: 10 }, (_, line) => `       MOVE ${i} TO FIELD-${line}.`);
      const place = { name: "BASE", member: `M${i}` };
      catalog.addLevel(place, records, "BENCH");
      if (i % 50 === 0) catalog.addLevel(place, records.with(5, "       GOBACK."), "BENCH");
    }
  });
  let turn = 0;
  const send = async (service: string, request: (component: string) => object): Promise<void> => {
    const component = `M${(turn++ * 7919 * 50) % size}`;
    assert.equal((await zmf.call(`DSS SERVICE ${service}`, request(component), caller)).returnCode, "00");
  };
  return { zmf, send };
}

const [small, large] = [library(5000), library(50_000)];

async function compare(
  label: string,
  service: string,
  request: (component: string) => object,
  full = false,
): Promise<void> {
  const works = { small: () => small.send(service, request), large: () => large.send(service, request) };
  const us = await mediansUs(works, { each: full ? 3 : 50 });
  figure(`${label}, 5,000 members`, us.small, "µs");
  figure(`${label}, 50,000 members`, us.large, "µs");
  ratio(full ? `${label}, for each member` : label, us.large / us.small / (full ? 10 : 1), { atMost: full ? 1.5 : 2 });
}

await compare("LIST of one member", "LIST", (component) => ({ mvsLib: "BASE", component }));
await compare("INFO", "INFO", () => ({ mvsLib: "BASE" }));
await compare("BASESTAT", "BASESTAT", (component) => ({ applName: "ACTP", libType: "SRC", version: 1, component }));
const libraries = { baseLib: "BASE", deltaLib: "DELTA", targetLib: "OUT" };
await compare("EXPAND", "EXPAND", (component) => ({ ...libraries, version: 1, component }));
await compare("LIST of all", "LIST", () => ({ mvsLib: "BASE", returnHashToken: "Y" }), true);
for (const { zmf } of [small, large]) zmf.close();
