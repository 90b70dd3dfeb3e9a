import { expect, test } from "vitest";
import { timeZoneNamed, timeZoneProblem } from "../../src/common/time-zone.ts";

const wallTime = (timeZone) => new Date(0).toLocaleString("sv", { timeZone });

test("each offset in whole hours becomes a named zone with the same time", () => {
  for (let hours = -12; hours <= 14; hours++) {
    const offset = `${hours < 0 ? "-" : "+"}${String(Math.abs(hours)).padStart(2, "0")}:00`;
    const name = timeZoneNamed(offset);
    expect([wallTime(name), timeZoneProblem(name)]).toEqual([wallTime(offset), undefined]);
  }
  expect(timeZoneNamed("-0500")).toBe("Etc/GMT+5");
});

test.each(["+05:30", "-13:00", "+15:00"])("exits cannot use %s, and the message says so", (offset) => {
  expect(timeZoneProblem(timeZoneNamed(offset))).toContain(`offset ${offset}, and would run in UTC`);
});
