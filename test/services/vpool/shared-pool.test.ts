import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { openHost } from "../../../src/host/host.ts";
import { LiveServices } from "../../../src/tools/replay/live.ts";
import { Rules } from "../../../src/tools/replay/rules.ts";
import { openUsers } from "../../../src/server/users/index.ts";
import { openPool } from "../../../src/services/vpool/index.ts";
import { changePool } from "../../../src/services/vpool/direct-access.ts";
import { exportPool, importPool } from "../../../src/services/vpool/transfer/index.ts";
import { memoryLog } from "../../support/log.ts";
import { hasPostgres, ownCluster, queryAt } from "../../support/postgres.ts";
import { exit, folder, hostOn } from "../../support/project.ts";
import { newPlace, placeAt } from "../../support/stores.ts";
import { manualRecord } from "./transfer/support.ts";

const user = { userid: "WSER58" };
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 50 });
const projectOn = ({ env }) => ({
  "hllx.yaml": `exits: { PCRE0101: count.ts }\naddressSpace: { workers: 1 }\nvpool: { postgres: { env: ${env} } }\n`,
  "count.ts": exit(`await vpool.define("G", "N", 9);
    return { longMsg: await vpool.update("G", "N", (value) => String(Number(value) + 1)) };`),
});
const count = ({ host }) => host.call("PCRE0101", {}, user);

function poolAt(place) {
  const log = memoryLog();
  const pool = openPool({ ...place, log });
  onTestFinished(() => pool.close());
  return { log, ask: (name, ...args) => pool.operations[`vpool.${name}`].run(args, {}) };
}

test("a URL in hllx.yaml is refused without being shown", () => {
  const dir = folder({ "hllx.yaml": "exits: {}\nvpool:\n  postgres: postgres://me:hunter2@127.0.0.1/pool\n" });
  expect(() => loadConfig(dir)).toThrow(/^hllx.yaml:3: (?!.*hunter2).*Keep the URL itself out of this file/s);
});

describe.runIf(hasPostgres)("with a pool in PostgreSQL", () => {
  // bench/cases/several-hosts.ts makes 10,000, from two processes.
  test("two hosts lose none of 100 concurrent increments, and share the trace setting", async () => {
    const files = projectOn(await newPlace());
    const hosts = await Promise.all([hostOn(files), hostOn(files)]);
    const results = await Promise.all(Array.from({ length: 100 }, (_, i) => count(hosts[i % 2])));
    const counts = results.map(({ longMsg }) => Number(longMsg)).sort((a, b) => a - b);
    expect(counts).toEqual(Array.from({ length: 100 }, (_, i) => i + 1));

    const [first, second] = hosts;
    await first.host.command("HT,ON,USER=WSER5*");
    await eventually(async () => expect((await second.host.command("HT"))[0]).toContain("ON, EXIT=*, USER=WSER5*"));
    expect((await count(second)).trace).toBe("TRC00001:1");
    await second.host.command("HT,OFF");
    expect((await count(second)).trace).toBeUndefined();
  });

  test("hosts that start together make the tables once, and none opens a newer format", async () => {
    const place = await newPlace();
    const pools = Array.from({ length: 6 }, () => poolAt(place));
    await Promise.all(pools.map(({ ask }, i) => ask("define", "G", `V${i}`, 1)));
    expect(pools.flatMap(({ log }) => log.entries)).toEqual([]);
    expect(await queryAt(place.url, "UPDATE hllx_format SET version = 99 RETURNING 1")).toHaveLength(1);
    const late = poolAt(place);
    await expect(late.ask("get", "G", "V0")).rejects.toThrow("CMNX100E");
    expect(late.log.entries[0].cause).toContain("format 99 is from a newer hllx");
  });

  test("a wrong password gives CMNX100E, and is in no message", async () => {
    const place = placeAt(Object.assign(new URL((await newPlace()).url), { password: "hunter2" }).href);
    const { ask, log } = poolAt(place);
    const requests = [ask("get", "G", "N"), openUsers(place).list(), changePool(place, user, async () => {})];
    const errors = await Promise.all(requests.map((request) => request.catch((error) => error)));
    expect(errors).toMatchObject([
      { rc: 12, message: expect.stringContaining("CMNX100E") },
      ...Array(2).fill({ code: "BAD_STATE", message: expect.stringContaining("the user or password is wrong") }),
    ]);
    expect(log.entries).toMatchObject([{ cause: expect.stringContaining(place.env) }]);
    expect(errors.map(({ stack }) => stack).join() + JSON.stringify(log.entries)).not.toContain("hunter2");
  });

  test("a write whose answer is lost is RC 12, and is not sent again", async () => {
    const { url } = await newPlace();
    let sent = 0;
    const relay = createServer((near) => {
      const far = connect(Number(new URL(url).port), "127.0.0.1");
      // The pool's other connections may commit at any time, so each has its own state.
      let [hasWrite, dropAnswer] = [false, false];
      near.on("data", (bytes) => {
        if (bytes.includes("only once")) hasWrite = ++sent === 1;
        if (hasWrite && bytes.includes("COMMIT\0")) dropAnswer = true;
        far.write(bytes);
      });
      // The letter Z with this length says that the server is ready again, so it has committed.
      far.on("data", (bytes) => (dropAnswer ? bytes.includes("Z\0\0\0\x05") && near.destroy() : near.write(bytes)));
      near.on("error", () => {}).on("close", () => far.destroy());
      far.on("error", () => {}).on("close", () => near.destroy());
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void relay.close());
    await once(relay, "listening");
    const { ask } = poolAt(placeAt(Object.assign(new URL(url), { port: relay.address().port }).href));
    await ask("define", "G", "N", 9);
    const unknown = { rc: 12, message: expect.stringContaining("may or may not have been stored") };
    await expect(ask("put", "G", "N", "only once")).rejects.toMatchObject(unknown);
    expect([await ask("get", "G", "N"), sent]).toEqual(["only once", 1]);
  });

  test("a host fails calls while PostgreSQL is down, and then recovers by itself, lock and all", async () => {
    const cluster = await ownCluster();
    const place = placeAt(cluster.url);
    const project = await hostOn(projectOn(place));
    await project.host.command("HT,ON");
    expect((await count(project)).longMsg).toBe("1");

    const idle = await openHost({ dir: folder(projectOn(place)), lazy: true });
    onTestFinished(() => idle.close());
    expect(idle.readiness()).toEqual({ ready: true });

    await cluster.pgCtl("stop", "--mode", "immediate");
    await eventually(() => expect(idle.readiness().reason).toContain("PostgreSQL"));
    await eventually(async () => expect((await count(project)).failure.message).toContain("CMNX100E"));
    await expect(project.host.command("HT,OFF")).rejects.toMatchObject({ code: "BAD_STATE" });

    await cluster.pgCtl("start");
    await eventually(() => expect(idle.readiness()).toEqual({ ready: true }));
    await idle.close();
    const read = (name) => readFileSync(join(project.dir, "trace", name), "utf8");
    await eventually(() => expect(read("HLLXMSG")).toContain("HLXV012I"));
    await expect(changePool(place, user, async () => {})).rejects.toThrow("HLXV011E");
    expect(await count(project)).toMatchObject({ longMsg: "2", trace: expect.stringContaining("TRC00001") });
    expect(read("HLLXMSG") + read("TRC00001")).not.toContain(new URL(cluster.url).password);
  });

  test("the mainframe's records go in and come out, and a live replay changes only its copy", async () => {
    const place = await newPlace();
    const dir = folder({ ...projectOn(place), "in.ksds": manualRecord });
    const options = { format: "ksds", codePage: "1047" };
    await importPool(place, user, join(dir, "in.ksds"), options);

    const live = new LiveServices(loadConfig(dir), await Rules.load());
    const ask = (name, ...args) =>
      live.run({ operation: `vpool.${name}`, args: ["WSER58", "TrialVariable", ...args] }, {});
    const before = await ask("get");
    await ask("put", "Changed");
    expect([before, await ask("get")]).toEqual(["CheckThisOut", "Changed"]);
    await live.close();

    await exportPool(place, user, join(dir, "out.ksds"), options);
    expect(readFileSync(join(dir, "out.ksds"))).toEqual(manualRecord);
  });
});
