import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatCall } from "../../src/trace/format.ts";
import { root } from "../support/project.ts";
import { callRecord } from "./record.ts";

const textOf = (changes) => formatCall(callRecord(changes), "1047")("TRC00001:1");

test("a call reads as the manual shows it", () => {
  const text = textOf({
    events: [
      { kind: "request", atMs: 0.4, id: 1, operation: "vpool.get", args: ["WSER58", "LastTitle"] },
      { kind: "reply", atMs: 0.6, id: 1, reply: { value: "Payroll" } },
      { kind: "output", atMs: 0.9, line: "reusing the last title" },
    ],
    result: {
      data: { applName: "ACTP", title: "Payroll", packageDesc: [{ text: "two" }, { text: "three" }] },
      dataChanged: true,
    },
  });
  expect(text).toBe(
    /```text(\n==== .*?)```/s.exec(readFileSync(join(root, "docs/reference/trace-format.md"), "utf8"))[1],
  );
});

test("an edited block shows its old text, and a block removed from the end is still shown", () => {
  const text = textOf({ result: { data: { applName: "ACTP", title: "", packageDesc: [{ text: "ONE" }] } } });
  expect(text).toMatch(/\* +1 .*"ONE" {2}was "one"\n +- +\(2\) .*"two"\n/);
});

test("a failed call shows the refused request, its warnings, and the failure with its stack", () => {
  const text = textOf({
    events: [{ kind: "reply", atMs: 1, id: 1, reply: { error: { rc: 8, message: "not defined" } } }],
    result: {
      outcome: "failed",
      warnings: ["careful"],
      failure: { code: "EXIT_THREW", message: "boom", stack: "at exits/stamp.ts:3" },
    },
  });
  expect(text).toContain("<-  RC 8: not defined\n");
  expect(text).toContain("Verdict: failed\nWarnings\n  careful\nFailure: EXIT_THREW\n  boom\n  at exits/stamp.ts:3\n");
});

test("users' text can neither start a line nor send a control character", () => {
  const odd = "\nFORGED\r\x1b[2J\x9b\u2028\u202e";
  const text = textOf({
    userid: odd,
    module: odd,
    input: { applName: odd, title: "", packageDesc: [{ text: odd }] },
    events: [
      { kind: "output", atMs: 0, line: odd },
      { kind: "request", atMs: 0, id: 1, operation: odd, args: [odd] },
      { kind: "reply", atMs: 0, id: 1, reply: { error: { rc: 8, message: odd } } },
    ],
    result: { shortMsg: odd, warnings: [odd], failure: { code: "EXIT_THREW", message: odd, stack: odd } },
  });
  expect(text).toContain("FORGED");
  expect(text).not.toMatch(/^FORGED|[^\n -~]/m);
});

test("a timer says when it fired, and a binary body is shown by its size", () => {
  const events = [
    { kind: "request", atMs: 0, id: 1, operation: "timers.wait", args: [50] },
    { kind: "request", atMs: 0, id: 2, operation: "http.request", args: ["PUT", "/", { bodyBase64: "AAE=" }] },
    { kind: "reply", atMs: 9, id: 2, reply: { value: { status: 200, base64: "/9j/" } } },
    { kind: "reply", atMs: 50, id: 1, reply: {} },
  ];
  expect(formatCall(callRecord({ events }), "1047")("TRC00001:1")).toMatch(
    /wait\(50\)\n.*\(2 bytes of binary data\).*\n.*\(3 bytes of binary data\).*\n.*#1 +<- +the timer fired\n/,
  );
});
