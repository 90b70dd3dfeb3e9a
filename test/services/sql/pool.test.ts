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
