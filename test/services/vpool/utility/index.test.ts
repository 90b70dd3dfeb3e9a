import { existsSync } from "node:fs";
import { setImmediate as tick } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { changePool } from "../../../../src/services/vpool/direct-access.ts";
import { parseDeck } from "../../../../src/services/vpool/utility/deck.ts";
import { runDeck } from "../../../../src/services/vpool/utility/index.ts";
import { newPlace, stores } from "../../../support/stores.ts";

const card = (verb, pool, name, value) =>
  `ACTION=${verb}\nPOOL=${pool}\nVARNAME=${name}\n${value === undefined ? "" : `VARVALUE=${value}\n`}`;

async function poolWith(kind, keys) {
  const place = await newPlace(kind);
  if (keys) {
    await changePool(place, { userid: "U" }, async (store) => {
      for (const [pool, name] of keys.map((key) => key.split(".")))
        await store.set({ pool, name, length: 5, value: "old" });
    });
  }
  async function run(text, options = {}) {
    let report = "";
    const write = async (chunk) => void (report += chunk);
    return { ...(await runDeck(place, parseDeck(text, "deck"), { userid: "U", write, ...options })), report };
  }
  const list = async (pool = "*", name = "*") =>
    JSON.parse((await run(card("LIST", pool, name), { json: true })).report).actions[0].variables.map(
      (found) => `${found.pool}.${found.name}/${found.length}=${found.value}`,
    );
  return { run, list, place };
}

describe.each(stores)("in %s", (kind) => {
  test.each([
    ["A", "x", ["A.x"]],
    ["A", "x*", ["A.x", "A.x😀"]],
    ["A*", "x", ["A.x", "AB.x"]],
    ["A*", "x*", ["A.x", "A.x😀", "AB.x"]],
    ["*", "%*", ["B.%"]],
    ["a*", "*", []],
  ])("POOL=%s VARNAME=%s selects just what fits", async (pool, name, keys) => {
    const { list } = await poolWith(kind, ["B.x", "B.%", "AB.x", "AB.X", "A.y", "A.x😀", "A.x"]);
    expect(await list(pool, name)).toEqual(keys.map((key) => `${key}/5=old`));
  });

  test("each action sees those before it, and UPDATE lengthens but never shortens", async () => {
    const { run, list } = await poolWith(kind, ["A.x", "B.x"]);
    const deck = card("INSERT", "A", "y", "") + card("UPDATE", "A", "*", "new") + card("DELETE", "B*", "*");
    const { rc, report } = await run(deck + card("DELETE", "B", "x"));
    expect(await list()).toEqual(["A.x/5=new", "A.y/3=new"]);
    expect(rc).toBe(4);
    expect(report).toMatch(/5 {2}ACTION=UPDATE.*2 variables updated, 1 of them lengthened to 3.*RC 4: No variable/s);
  });

  test.each([
    ["a duplicate INSERT", card("INSERT", "A", "x", "v"), {}, 8, "already exists"],
    ["a mistake on the last card", "ACTION=NONE", {}, 12, "deck:4:"],
    ["a dry run", "", { dryRun: true }, 0, "1 variable would be deleted"],
  ])("%s leaves the whole pool as it was", async (_, last, options, rc, text) => {
    const { run, list } = await poolWith(kind, ["A.x", "B.x"]);
    const result = await run(card("DELETE", "B", "*") + last, options);
    expect(result).toMatchObject({ rc, changed: false, report: expect.stringContaining(text) });
    expect(await list()).toEqual(["A.x/5=old", "B.x/5=old"]);
  });

  test("a large LIST waits for its reader, and a large DELETE misses nothing", async () => {
    const { run, list } = await poolWith(
      kind,
      Array.from({ length: 1500 }, (_, i) => `P${i % 7}.V${i}`),
    );
    let [writing, most, chunks] = [0, 0, 0];
    async function write() {
      most = Math.max(most, ++writing);
      await tick();
      [writing, chunks] = [writing - 1, chunks + 1];
    }
    await run(card("LIST", "*", "*"), { write });
    expect([most, chunks > 2]).toEqual([1, true]);
    expect(await list()).toHaveLength(1500);
    expect((await run(card("DELETE", "P*", "V*"))).report).toContain("1,500 variables deleted");
    expect(await list()).toEqual([]);
  });

  test("LIST creates no pool", async () => {
    const { list, place } = await poolWith(kind);
    expect([await list(), existsSync(place.stateDir)]).toEqual([[], false]);
  });
});
