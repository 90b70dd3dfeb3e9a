import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

// A process of its own, because Node 24 has Temporal only behind a flag.
test("Temporal.Now reads the recorded clock", () => {
  const script = `
    import { installClock } from ${JSON.stringify(new URL("../../../src/exit/runtime/clock.ts", import.meta.url))};
    const clock = installClock(() => {});
    clock.begin([[Date.parse("2027-01-15T23:30Z"), 1]]);
    const { Now } = Temporal;
    const times = [Now.instant(), Now.zonedDateTimeISO("Asia/Tokyo"), Now.plainDateTimeISO(), Now.plainDateISO("Asia/Tokyo"), Now.plainTimeISO()];
    clock.begin("live");
    console.log(JSON.stringify({ times, live: Now.instant().epochMilliseconds, recorded: clock.take() }));`;
  const flags = "Temporal" in globalThis ? [] : ["--harmony-temporal"];
  const printed = execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], {
    env: { TZ: "UTC" },
  });
  const { times, live, recorded } = JSON.parse(String(printed));
  expect(times).toEqual([
    "2027-01-15T23:30:00Z",
    "2027-01-16T08:30:00+09:00[Asia/Tokyo]",
    "2027-01-15T23:30:00",
    "2027-01-16",
    "23:30:00",
  ]);
  expect(recorded).toEqual([[live, 1]]);
});
