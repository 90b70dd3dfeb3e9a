import { setImmediate as turn } from "node:timers/promises";
import { expect, test } from "vitest";
import { ConnectionPool } from "../../../src/services/sql/pool.ts";

/** A pool whose statements run until their connection is closed. */
function stuckPool(size) {
  const started = [];
  const pool = new ConnectionPool(
    async () => {
      const { promise, reject } = Promise.withResolvers();
      return {
        isUsable: true,
        run: ({ text }) => (started.push(text), promise),
        close: async () => reject(new Error("closed")),
      };
    },
    { size },
  );
  function call(point, ...texts) {
    const ending = new AbortController();
    const caller = { point, signal: ending.signal };
    const outcomes = texts.map((text) => pool.run({ text }, caller).catch((error) => error.message));
    return () => (ending.abort(), Promise.all(outcomes));
  }
  return { started, call };
}

test("a call takes one connection, and an exit point half of them", async () => {
  const { started, call } = stuckPool(4);
  call("SLOW", "a1", "a2");
  call("SLOW", "b");
  call("SLOW", "c");
  call("OTHER", "d");
  await turn();
  expect(started).toEqual(["a1", "b", "d"]);
});

test("the end of a call frees its connection, and its waiting statements never start", async () => {
  const { started, call } = stuckPool(2);
  const endRunning = call("SLOW", "a1", "a2");
  const endWaiting = call("SLOW", "b");
  call("SLOW", "c");
  await turn();
  expect(await endWaiting()).toEqual(["the call has ended."]);
  expect(await endRunning()).toEqual(["the call has ended.", "the call has ended."]);
  await turn();
  expect(started).toEqual(["a1", "c"]);
});

test("a transaction that stays open is rolled back for good, and another exit point has the next turn", async () => {
  const done = [];
  const connect = async () => ({
    isUsable: true,
    run: async (command) => void done.push(command.text ?? command),
    close: async () => void done.push("closed"),
  });
  const pool = new ConnectionPool(connect, { size: 8, oneWriter: true, transactionMs: 20 });
  const [first, second, other] = ["SLOW", "SLOW", "OTHER"].map((point) => ({
    point,
    signal: new AbortController().signal,
  }));
  await pool.run("begin", first);
  await Promise.all([
    pool.run({ text: "second", writes: true }, second),
    pool.run({ text: "other", writes: true }, other),
  ]);
  for (const command of [{ text: "late", writes: true }, "commit"]) {
    await expect(pool.run(command, first)).rejects.toThrow("rolled back: it was open for over 20 ms");
  }
  expect(done).toEqual(["begin", "closed", "other", "second"]);
});
