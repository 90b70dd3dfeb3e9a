import { spawn } from "node:child_process";
import { once } from "node:events";
import { dirname } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { openPoolReader } from "../../../src/index.ts";
import { openPool } from "../../../src/services/vpool/index.ts";
import { changePool, readPool } from "../../../src/services/vpool/direct-access.ts";
import { memoryLog } from "../../support/log.ts";
import { writeFiles } from "../../support/project.ts";
import { newPlace, stores } from "../../support/stores.ts";

const user = { userid: "WSER58" };
const entry = { pool: "A", name: "x", length: 3, value: "one" };
const store = (place, claim = user) => changePool(place, claim, async (pool) => pool.set(entry));
const fetchOne = (place, claim = user) => readPool(place, claim, async (pool) => (await pool.get(entry))?.value);

function hostPool(place) {
  const pool = openPool({ ...place, log: memoryLog() });
  onTestFinished(() => pool.close());
  return pool;
}

describe.each(stores)("in %s", (kind) => {
  test("changes are refused until the last host has closed the pool, and reading never is", async () => {
    const place = await newPlace(kind);
    const [first, second] = [hostPool(place), hostPool(place)];
    for (const pool of [first, second]) await pool.operations["vpool.get"].run(["A", "x"], {});
    await first.close();
    await expect(store(place)).rejects.toThrow("only LIST is allowed");
    expect(await fetchOne(place)).toBeUndefined();
    await second.close();
    await store(place);
    expect(await fetchOne(place)).toBe("one");
  });

  test("a host that was killed leaves no lock", async () => {
    const place = await newPlace(kind);
    const script = `const { openPool } = await import(process.argv[1]);
    globalThis.pool = openPool({ ...JSON.parse(process.argv[2]), log: console });
    await pool.operations["vpool.get"].run(["A", "x"], {});
    console.log("open");
    process.stdin.resume();`;
    const module = new URL("../../../src/services/vpool/index.ts", import.meta.url).href;
    const child = spawn(process.execPath, ["--input-type=module", "-e", script, module, JSON.stringify(place)]);
    onTestFinished(() => void child.kill("SIGKILL"));
    await once(child.stdout, "data");
    await expect(store(place)).rejects.toThrow("HLXV011E");
    child.kill("SIGKILL");
    await once(child, "exit");
    await store(place);
    expect(await fetchOne(place)).toBe("one");
  });

  test("a host that starts during a change waits for it, and then holds the lock", async () => {
    const place = await newPlace(kind);
    let answer;
    await changePool(place, user, async (pool) => {
      answer = hostPool(place).operations["vpool.get"].run(["A", "x"], {});
      await pool.set(entry);
    });
    expect(await answer).toBe("one");
    await expect(store(place)).rejects.toThrow("only LIST");
  });

  test("two changes at once take turns", async () => {
    const place = await newPlace(kind);
    const append = () =>
      changePool(place, user, async (pool) =>
        pool.set({ ...entry, value: `${(await pool.get(entry))?.value ?? ""}x` }),
      );
    await Promise.all([append(), append()]);
    expect(await fetchOne(place)).toBe("xx");
  });

  test("reading needs READ, changing needs UPDATE, and a class without the profile gives neither", async () => {
    const security = { $CHGMAN: { "HLLX.VPOOL": { read: ["WSER5*"], update: ["WSER58"] } } };
    const place = { ...(await newPlace(kind)), security };
    await store(place);
    expect(await fetchOne(place, { userid: "WSER51" })).toBe("one");
    await expect(store(place, { userid: "WSER51" })).rejects.toThrow(
      "needs UPDATE access to HLLX.VPOOL in class $CHGMAN",
    );
    await expect(fetchOne(place, { userid: "OTHER" })).rejects.toMatchObject({ code: "NOT_AUTHORIZED" });
    await expect(store(place, { ...user, className: "FACILITY" })).rejects.toThrow("no such profile");
  });

  test("the library's reader only reads, locks nobody out, and sees a pool that is made later", async () => {
    const place = await newPlace(kind);
    const dir = dirname(place.stateDir);
    writeFiles(dir, { "hllx.yaml": JSON.stringify({ exits: {}, vpool: place.vpool }) });
    const reader = await openPoolReader({ dir });
    expect(Object.keys(reader)).toEqual(["get", "close"]);
    expect(await reader.get("A", "x")).toBeUndefined();
    await store(place);
    expect(await reader.get("A   ", "x")).toBe("one");
    await expect(reader.get("NINECHARS", "x")).rejects.toMatchObject({ code: "BAD_INPUT" });
    await reader.close();
    await expect(reader.get("A", "x")).rejects.toThrow("closed");
  });
});
