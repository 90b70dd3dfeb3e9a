import { expect, onTestFinished, test, vi } from "vitest";
import { failedLoginLog } from "../../src/server/failed-logins.ts";
import { memoryLog } from "../support/log.ts";

test("20 failed logins a minute are logged, and the next line counts the rest", () => {
  const clock = vi.spyOn(performance, "now").mockReturnValue(1000);
  onTestFinished(() => clock.mockRestore());
  const log = memoryLog();
  const note = failedLoginLog(log);
  for (let i = 0; i < 50; i++) note("WSER58", "127.0.0.1");
  clock.mockReturnValue(61_000);
  for (let i = 0; i < 2; i++) note("WSER58", "127.0.0.1");
  expect(log.entries.map(({ leftOut }) => leftOut)).toEqual([...Array(20).fill(0), 30, 0]);
});

test("one address does not hide another's failures, and all together get 200 lines a minute", () => {
  const log = memoryLog();
  const note = failedLoginLog(log);
  for (let i = 0; i < 50; i++) note("WSER58", "192.0.2.1");
  for (let i = 0; i < 250; i++) note("WSER58", `198.51.100.${i}`);
  expect(log.entries[20]).toMatchObject({ address: "198.51.100.0", leftOut: 30 });
  expect(log.entries).toHaveLength(200);
});
