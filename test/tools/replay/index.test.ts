import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { Replayer } from "../../../src/tools/replay/index.ts";
import { readCalls } from "../../../src/trace/read.ts";
import { exit, writeFiles } from "../../support/project.ts";
import { site, snapshot, trace } from "./support.ts";

const request =
  '<service name="PARMS"><scope name="APL"><message name="LIST"><request><parms>S</parms><applName>ACTP </applName></request></message></scope></service>';
const list = 'zmf.list("PARMS APL LIST", { applName: "ACTP", parms: "S" })';
const exits = {
  restless: `const order = [];
    await Promise.all(["slow", "quick", "slow2"].map(async (name) => {
      await vpool.get(userid, name); order.push(name); await vpool.get(userid, name + "b"); order.push(Math.random());
    }));
    await Promise.all(Array.from({ length: 100 }, (_, i) => vpool.get(userid, "v" + i).then(() => order.push(i))));
    const start = Date.now(); let spins = 0; while (Date.now() < start + 3) spins++;
    await vpool.init();
    console.log(order.join(), spins, new Date().toString(), call.subsys);`,
  original: `const reply = await zmf.xml(${JSON.stringify(request)});
    data.packageTitle = /<applDesc>(.*)</.exec(reply)[1];
    await vpool.define(userid, "Last", 12);
    await vpool.put(userid, "Last", (await vpool.get(userid, "Last")) + "x");`,
  listing: `data.packageTitle = (await ${list})[0].applDesc;`,
  stuck: `await vpool.define(userid, "Held", 1);
    await vpool.update(userid, "Held", () => new Promise(() => { void vpool.get(userid, "slow"); }));`,
  throwing: 'throw new Error("no luck");',
};
const points = {
  restless: "PCRE0001",
  original: "PCRE0002",
  listing: "PCRE0003",
  stuck: "PCRE0004",
  throwing: "PCRE0005",
};
const yaml = (more) => `${more}
zmf: { site: site.yaml }
sql: { tickets: { sqlite: tickets.db } }
exits:
${Object.entries(points)
  .map(([name, point]) => `  ${point}: { module: ${name}.ts, allow: { sql: { write: [tickets] } } }`)
  .join("\n")}`;

let dir, drafts, replayer, before;
const [calls, options] = [{}, {}];
let draftCount = 0;

beforeAll(async () => {
  [dir, drafts] = [0, 1].map(() => realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-"))));
  const modules = Object.entries(exits).map(([name, body]) => [`${name}.ts`, exit(body)]);
  writeFiles(dir, {
    "hllx.yaml": yaml("timeZone: Asia/Kolkata\nsubsys: A"),
    "site.yaml": site,
    ...Object.fromEntries(modules),
  });
  const tickets = new DatabaseSync(join(dir, "tickets.db"));
  tickets.exec("CREATE TABLE t (id); INSERT INTO t VALUES (1)");
  tickets.close();
  await trace(dir, Object.values(points));
  for await (const call of readCalls("TRC00001", { dir })) calls[call.module.replace(".ts", "")] = call;
  writeFiles(dir, { "hllx.yaml": yaml("timeZone: America/Denver\nsubsys: B") });
  replayer = new Replayer(loadConfig(dir), options);
  before = snapshot(dir);
});

afterAll(async () => {
  await replayer.close();
  for (const folder of [dir, drafts]) rmSync(folder, { recursive: true });
});

/** Replays a recorded call against this body, or else against its own module. */
async function replay(call, body, live = false) {
  const name = `draft${++draftCount}.ts`;
  if (body) writeFiles(drafts, { [name]: exit(body) });
  Object.assign(options, { module: body && join(drafts, name), live });
  const { replay } = await replayer.replay(call);
  expect(snapshot(dir), "the project's files").toEqual(before);
  return replay;
}

test("unchanged code repeats the clock, the random numbers and the order of replies, in the recorded time zone", async () => {
  const { same, codeChanged, result } = await replay(calls.restless);
  expect(result.output[0]).toMatch(/^quick,.* GMT\+0530 .* A$/);
  expect(result.warnings).toEqual(["HLXV006W vpool.init was not followed by vpool.term."]);
  expect({ ...result, trace: undefined }).toEqual({ ...calls.restless.result, trace: undefined });
  expect({ same, codeChanged }).toEqual({ same: true, codeChanged: false });
});

test("a reply that the new code never asks for holds up no other", async () => {
  const { result, divergence } = await replay(calls.restless, 'await vpool.get(userid, "slow2b");');
  expect(result.outcome).toBe("proceed");
  expect(divergence).toMatchObject({
    number: 1,
    recorded: { args: ["WSER58", "slow"] },
    replayed: { answer: "record" },
  });
});

test("a failure is the same though its line has moved", async () => {
  expect(await replay(calls.throwing, `\n\n${exits.throwing}`)).toMatchObject({ same: true, codeChanged: true });
  expect(await replay(calls.stuck)).toMatchObject({ same: true, result: { failure: { code: "NEVER_ENDS" } } });
});

test("a request that got no reply before the call ran out of time gets none again", async () => {
  const failure = {
    code: "WALL_LIMIT",
    stack: "",
    message: "listing.ts: the exit did not end within 1,000 ms (limits.wallMs). It was waiting for zmf.list.",
  };
  const { events, input, result } = calls.listing;
  const config = loadConfig(dir);
  config.definitions.find(({ point }) => point.name === points.listing).limits.wallMs = 1000;
  const hasty = new Replayer(config);
  const timedOut = {
    ...calls.listing,
    events: events.slice(0, 1),
    result: { ...result, outcome: "failed", data: input, failure },
  };
  const { replay } = await hasty.replay(timedOut).finally(() => hasty.close());
  expect(replay.result.failure.code).toBe("WALL_LIMIT");
});

test("each difference is named", async () => {
  const body = `await ${list}; data.packageDesc.append({ text: "new" }); console.log("hello"); return { proceed: false };`;
  const { differences, divergence } = await replay(calls.listing, body);
  expect(divergence).toBeUndefined();
  expect(differences).toEqual([
    { part: "verdict", name: "outcome", before: "proceed", after: "refused" },
    { part: "data", kind: "field", name: "packageTitle", before: "Accounts Payable", after: "" },
    { part: "data", kind: "added", name: "packageDesc", index: 0, after: { text: "new" } },
    { part: "output", kind: "added", index: 0, line: "hello" },
  ]);
});

test("XML text, zmf.call and zmf.list stand for one another", async () => {
  const asList = exits.original.replace(/^[^]*\[1\];/, exits.listing);
  const asCall =
    'data.packageTitle = (await zmf.call("PARMS APL LIST", { parms: "S", applName: "ACTP" })).results[0].applDesc;';
  expect((await replay(calls.original, asList)).same).toBe(true);
  expect((await replay(calls.listing, asCall)).same).toBe(true);
  expect((await replay(calls.listing, exits.original.split("await vpool")[0])).same).toBe(true);
});

test("a rewrite that asks in another order and manner diverges, and still reaches the recorded data", async () => {
  const body = `await vpool.define(userid, "LAST", 12);
    await vpool.update(userid, "Last", (value) => value + "x");
    ${exits.listing}`;
  expect(await replay(calls.original, body)).toMatchObject({
    same: false,
    divergence: { number: 1, recorded: { operation: "zmf.xml" }, replayed: { operation: "vpool.define" } },
    answers: { alike: 3, live: 0, none: 0 },
    differences: [],
  });
});

test("a request that the record lacks fails at its line, and one left out diverges too", async () => {
  const lacking = await replay(calls.listing, `${exits.listing}\nawait vpool.put(userid, "Last", "y");`);
  expect(lacking.result.failure.message).toMatch(
    /\.ts:4: .*The record has no reply to vpool.put\("WSER58", "Last", "y"\)/,
  );
  expect(lacking.divergence).toMatchObject({ number: 2, recorded: undefined });
  const silent = await replay(calls.listing, 'data.packageTitle = "Accounts Payable";');
  expect(silent).toMatchObject({ same: false, differences: [], divergence: { number: 1, replayed: undefined } });
});

test("live requests go to a new copy of the pool and the databases for each call, and HTTP goes nowhere", async () => {
  const body = `${exits.listing}
    console.log(await vpool.update(userid, "Last", (value) => value + "y"));
    await call.sql.execute("tickets", "INSERT INTO t VALUES (2)");
    console.log((await call.sql.query("tickets", "SELECT * FROM t")).length);
    await call.http.get("https://tickets.invalid/").catch((error) => console.log(error.message.slice(0, 23)));`;
  for (let round = 0; round < 2; round++) {
    expect(await replay(calls.listing, body, true)).toMatchObject({
      answers: { live: 4, none: 1 },
      result: { output: ["xy", "2", "The record has no reply"] },
    });
  }
});

test("a live request finds what the call wrote by a recorded one", async () => {
  const events = calls.original.events.map((event) =>
    event.args?.[1] === "Last" ? { ...event, args: event.args.with(1, "Fresh") } : event,
  );
  const body = `${exits.original.replaceAll("Last", "Fresh")} console.log(await vpool.get(userid, "Fresh"));`;
  expect(await replay({ ...calls.original, events }, body, true)).toMatchObject({
    answers: { live: 1 },
    result: { output: ["x"] },
  });
});

test("an update whose first half went live ends there, though the record has a similar write", async () => {
  const body = 'for (const tail of "yz") console.log(await vpool.update(userid, "Last", (value) => value + tail));';
  expect((await replay(calls.original, body, true)).result.output).toEqual(["xy", "xyz"]);
});

test("a record cannot choose a module outside the project", async () => {
  const stray = { ...calls.listing, point: "PCRE0006", module: "../elsewhere.ts" };
  await expect(replay(stray)).rejects.toThrow("No exit is defined for PCRE0006. Name one with --module.");
});
