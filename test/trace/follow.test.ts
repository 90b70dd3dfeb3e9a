import { appendFileSync, readFileSync, truncateSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { followCalls } from "../../src/trace/follow.ts";
import { tracedFolder } from "./support.ts";

const soon = { timeout: 20_000 };

/** Resolves, once following has begun, to the growing list of what it has given and warned of. */
async function follow(reference, options) {
  const [seen, stop, waiting] = [[], new AbortController(), Promise.withResolvers()];
  const more = { signal: stop.signal, onWaiting: waiting.resolve, warn: (message) => seen.push(message) };
  const running = (async () => {
    for await (const call of followCalls(reference, { ...options, ...more })) seen.push(call.reference);
  })();
  onTestFinished(() => (stop.abort(), running));
  await Promise.race([waiting.promise, running]);
  return seen;
}

test("following a stream gives its calls, and goes on into its user's next stream", async () => {
  const { dir, write, tracer } = tracedFolder();
  write();
  write();
  const seen = await follow("TRC00001:2", { dir });
  write();
  tracer.set({ exitMask: "*", userMask: "*" });
  write({ userid: "OTHER" });
  write();
  await expect.poll(() => seen, soon).toEqual(["TRC00001:2", "TRC00001:3", "TRC00003:1"]);
});

test("following a project gives only the new calls that match", async () => {
  const { dir, write } = tracedFolder();
  write();
  const seen = await follow(undefined, { dir, exit: "PCRE*" });
  write({ point: "PUPD0100" });
  write();
  write({ userid: "OTHER" });
  await expect.poll(() => seen, soon).toEqual(["TRC00001:3", "TRC00002:1"]);
});

test("a call that is half written is waited for", async () => {
  const { dir, write, record } = tracedFolder();
  write();
  const whole = readFileSync(record);
  truncateSync(record, whole.length - 40);
  const seen = await follow("TRC00001", { dir });
  appendFileSync(record, whole.subarray(-40));
  await expect.poll(() => seen, soon).toEqual(["TRC00001:1"]);
});
