import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openTracer } from "../../src/trace/index.ts";
import { memoryLog } from "../support/log.ts";
import { folder } from "../support/project.ts";
import { callRecord } from "./record.ts";
import { expectMode } from "../support/platform.ts";

const all = { exitMask: "*", userMask: "*" };

function tracerOn(dir = folder()) {
  const log = memoryLog();
  const tracer = openTracer({ stateDir: join(dir, ".hllx"), traceDir: join(dir, "trace"), codePage: "037", log });
  onTestFinished(() => tracer.close());
  return { tracer, dir, log, write: (userid = "WSER58") => tracer.write(callRecord({ userid })) };
}

test("each user has one private stream, which all hosts of the project carry on", () => {
  const first = tracerOn();
  const second = tracerOn(first.dir);
  expect(second.tracer.wants("PCRE00XM", "A")).toBe(false);
  first.tracer.set(all);
  expect(second.tracer.wants("PCRE00XM", "A")).toBe(true);
  expect([first.write("A"), second.write("B"), second.write("a")]).toEqual(["TRC00001:1", "TRC00002:1", "TRC00001:2"]);
  const path = join(first.dir, "trace/TRC00001");
  expectMode(path, 0o600);
  expect(readFileSync(path, "utf8")).toMatch(/^HLLX TRACE format 1 {2}TRC00001 {2}user A {2}code page 037\n/);
});

test("calls share a reading of the setting only if they began before it", () => {
  const first = tracerOn();
  const { tracer } = tracerOn(first.dir);
  const earlyMs = performance.now();
  expect(tracer.wants("PCRE00XM", "A", earlyMs)).toBe(false);
  first.tracer.set(all);
  const lateMs = performance.now();
  expect([earlyMs, lateMs].map((startMs) => tracer.wants("PCRE00XM", "A", startMs))).toEqual([false, true]);
});

test("a call that is running at OFF ends in its stream, and a new ON starts new streams", () => {
  const { tracer, write } = tracerOn();
  tracer.set(all);
  write();
  tracer.set(undefined);
  expect(write()).toBe("TRC00001:2");
  tracer.set(all);
  expect(write()).toBe("TRC00002:1");
});

test("a number is not reused after the streams are deleted, or after the state is", () => {
  const { dir, write } = tracerOn();
  write();
  rmSync(join(dir, "trace"), { recursive: true });
  expect(write()).toBe("TRC00002:1");
  rmSync(join(dir, ".hllx"), { recursive: true });
  expect(write()).toBe("TRC00003:1");
});

test("a stream that ends in a call that was cut off is left as it is", () => {
  const { dir, write } = tracerOn();
  write();
  appendFileSync(join(dir, "trace/TRC00001"), "\n==== TRC00001:2  PCRE");
  expect(write()).toBe("TRC00002:1");
});

test("a trace that cannot be written gives a warning and a log entry", () => {
  const { tracer, log } = tracerOn(folder({ trace: "a file where the folder should be" }));
  const record = callRecord();
  expect(tracer.write(record)).toBeUndefined();
  expect(record.result.warnings).toEqual([expect.stringContaining("HLXT004W")]);
  expect(log.entries).toHaveLength(1);
});

test("with a damaged state.db nothing is traced, and the operator is told what to do", () => {
  const { tracer, log, dir } = tracerOn(folder({ ".hllx/state.db": "not a database ".repeat(50) }));
  expect([tracer.wants("PCRE00XM", "A"), tracer.wants("PCRE00XM", "A")]).toEqual([false, false]);
  expect(log.entries).toHaveLength(1);
  expect(() => tracer.set(all)).toThrow(/state\.db.*delete it/);
  rmSync(join(dir, ".hllx/state.db"));
  tracer.set(all);
  expect(tracer.wants("PCRE00XM", "A")).toBe(true);
});
