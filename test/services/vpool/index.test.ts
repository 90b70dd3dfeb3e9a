import { rmSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createVariablePool } from "../../../src/exit/vpool.ts";
import { openPool } from "../../../src/services/vpool/index.ts";
import { memoryLog } from "../../support/log.ts";
import { folder } from "../../support/project.ts";
import { newPlace, stores } from "../../support/stores.ts";
import { trials } from "../../support/trials.ts";

function poolIn(place) {
  const log = memoryLog();
  const pool = openPool({ ...place, log });
  onTestFinished(() => pool.close());
  const requests = [];

  function beginCall() {
    const ending = new AbortController();
    const warnings = [];
    const caller = { userid: "WSER58", origin: "SPF", depth: 1, signal: ending.signal, warn: (w) => warnings.push(w) };
    const vpool = createVariablePool(async (name, ...args) => {
      requests.push({ name });
      return pool.operations[name].run(JSON.parse(JSON.stringify(args)), caller);
    });
    return { vpool, warnings, end: () => ending.abort() };
  }
  return { ...beginCall(), beginCall, requests, log, place };
}

async function counter(kind) {
  const pool = poolIn(await newPlace(kind));
  await pool.vpool.define("G", "N", 5);
  pool.requests.length = 0;
  return pool;
}

/** Stops the clock, so that a turn can pass on only by being released. */
function stopLeases() {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => vi.useRealTimers());
}

const addOne = (value) => String(Number(value) + 1);
const refusal = (rc, text) => ({ rc, message: expect.stringContaining(text) });

describe.each(stores)("in %s", (kind) => {
  test("names are case-sensitive, and their trailing blanks are padding", async () => {
    const { vpool } = poolIn(await newPlace(kind));
    await vpool.define("WSER58      ", "TrialVariable       ", 4);
    await vpool.put("WSER58", "TrialVariable", " ab       ");
    expect(await vpool.get("WSER58 ", "TrialVariable")).toBe(" ab");
    expect(await vpool.get("wser58", "TrialVariable")).toBeUndefined();
    expect(await vpool.get("WSER58", "TRIALVARIABLE")).toBeUndefined();
  });

  test("the limits of 8, 16 and 4,070 count characters", async () => {
    const { vpool } = poolIn(await newPlace(kind));
    const [pool, name, value] = [8, 16, 4070].map((length) => "😀".repeat(length));
    await vpool.define(pool, name, 4070);
    await vpool.put(pool, name, value);
    await expect(vpool.put(pool, name, `${value}x`)).rejects.toMatchObject(refusal(8, "has 4,071 characters"));
    expect(await vpool.get(pool, name)).toBe(value);
  });

  test("a bad argument is RC 8, and the message says what is wrong with it", async () => {
    const { vpool } = await counter(kind);
    for (const [[method, ...args], text] of [
      [["get", "NINECHARS", "N"], 'pool name "NINECHARS" has 9 characters; the limit is 8'],
      [["get", "G", "x".repeat(17)], "has 17 characters; the limit is 16"],
      [["get", "  ", "N"], "pool name is blank"],
      [["delete", "G", undefined], "variable name must be a string, but got nothing"],
      [["define", "G", "a\0b", 1], '"a\\u0000b" has a character that cannot be printed'],
      [["define", "G", "M", 0], "from 1 to 4,070, but got 0"],
      [["define", "G", "M", 4071], "but got 4071"],
      [["define", "G", "M", 1.5], "but got 1.5"],
      [["define", "G", "M", "16"], 'but got the string "16"'],
      [["put", "G", "N", 7], "must be a string, but got 7"],
      [["put", "G", "N", "\ud83d"], "half of a surrogate pair"],
      [["update", "G", "M", addOne], "M in pool G is not defined"],
      [["update", "G", "N", () => "123456"], "has 6 characters; it was defined with 5"],
      [["update", "G", "N", () => {}], "must be a string, but got nothing"],
    ]) {
      await expect(vpool[method](...args)).rejects.toMatchObject(refusal(8, text));
    }
    expect([await vpool.get("G", "N"), await vpool.get("G", "M")]).toEqual(["", undefined]);
  });

  test("any text comes back as it was put", async () => {
    const { vpool } = poolIn(await newPlace(kind));
    await vpool.define("G", "Text", 4070);
    const roundTrip = fc.asyncProperty(fc.string({ unit: "binary" }), async (text) => {
      await vpool.put("G", "Text", text);
      expect(await vpool.get("G", "Text")).toBe(text.replace(/ +$/, ""));
    });
    await fc.assert(roundTrip, { ...trials(1, 40), examples: [["a\0b\0"], ["\ufeffx"], ["007"], [""], ["\t\n"]] });
  });

  test("a conversation belongs to one call, and one left open earns a warning", async () => {
    const { beginCall } = poolIn(await newPlace(kind));
    const [tidy, careless] = [beginCall(), beginCall()];
    expect([await tidy.vpool.init(), await tidy.vpool.init()]).toEqual([{ rc: 0 }, { rc: 4 }]);
    expect([await careless.vpool.term(), await careless.vpool.init()]).toEqual([{ rc: 4 }, { rc: 0 }]);
    expect(await tidy.vpool.term()).toEqual({ rc: 0 });
    tidy.end();
    careless.end();
    expect([tidy.warnings, careless.warnings]).toEqual([[], [expect.stringContaining("HLXV006W")]]);
  });

  test("200 concurrent updates run in order and cost two requests each, of which one is a swap", async () => {
    const { beginCall, requests } = await counter(kind);
    stopLeases();
    const values = await Promise.all(Array.from({ length: 200 }, () => beginCall().vpool.update("G", "N", addOne)));
    expect(values).toEqual(Array.from({ length: 200 }, (_, i) => String(i + 1)));
    expect(requests).toHaveLength(400);
    expect(requests.filter(({ name }) => name === "vpool.swap")).toHaveLength(200);
  });

  test("two hosts on one pool lose no increment", async () => {
    const first = await counter(kind);
    const hosts = [first, poolIn(first.place)];
    await Promise.all(Array.from({ length: 40 }, (_, i) => hosts[i % 2].vpool.update("G", "N", addOne)));
    expect(await first.vpool.get("G", "N")).toBe("40");
  });

  test("of many that define a variable at once, one adds it, and all learn its length", async () => {
    const place = await newPlace(kind);
    const hosts = [poolIn(place), poolIn(place)];
    const answers = await Promise.all(
      [1, 2, 3, 4, 5, 6].map((length) => hosts[length % 2].vpool.define("G", "N", length)),
    );
    expect(answers.map(({ rc }) => rc).sort()).toEqual([0, 4, 4, 4, 4, 4]);
    expect(new Set(answers.map(({ length }) => length)).size).toBe(1);
    expect([await hosts[0].vpool.delete("G", "N"), await hosts[1].vpool.delete("G", "N")]).toEqual([
      { rc: 0 },
      { rc: 4 },
    ]);
  });

  test("the turn passes on at once when the function throws or its call ends", async () => {
    const { vpool, beginCall } = await counter(kind);
    stopLeases();
    await expect(vpool.update("G", "N", () => Promise.reject(new Error("mine")))).rejects.toThrow("mine");
    const [stuck, waiting] = [beginCall(), beginCall()];
    void stuck.vpool.update("G", "N", () => new Promise(() => {}));
    const abandoned = waiting.vpool.update("G", "N", addOne);
    const last = vpool.update("G", "N", addOne);
    waiting.end();
    await expect(abandoned).rejects.toMatchObject(refusal(12, "HLXV008E"));
    stuck.end();
    expect(await last).toBe("1");
  });

  test("a slow update loses its turn, and runs again on the newer value", async () => {
    const { vpool, beginCall } = await counter(kind);
    stopLeases();
    const { promise: woken, resolve: wake } = Promise.withResolvers();
    const slow = beginCall().vpool.update("G", "N", (value) => woken.then(() => `${value}s`));
    const quick = vpool.update("G", "N", (value) => `${value}q`);
    await vi.advanceTimersByTimeAsync(500);
    expect(await quick).toBe("q");
    wake();
    expect(await slow).toBe("qs");
  });
});

test("a pool that does not open logs CMNX100E once, gives RC 12, and opens when it is mended", async () => {
  const stateDir = folder({ "vpool.db": "not a database ".repeat(50) });
  const { vpool, log } = poolIn({ stateDir });
  await expect(vpool.init()).rejects.toMatchObject(refusal(12, "CMNX100E"));
  await expect(vpool.get("G", "N")).rejects.toMatchObject(refusal(12, "CMNX100E"));
  expect(log.entries).toMatchObject([{ level: "error", message: expect.stringContaining("CMNX100E") }]);
  rmSync(join(stateDir, "vpool.db"));
  expect(await vpool.define("G", "N", 1)).toEqual({ rc: 0, length: 1 });
});
