import { expect, test } from "vitest";
import { readData } from "../../src/areas/data.ts";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { blankResult, dataWarnings } from "../../src/host/dispatch/result.ts";

const { PCRE } = builtInLayouts;
const withSite = (block) => readData(PCRE, { siteInfo: [{ siteName: "A" }, block] });
const warningsOf = (input, after = input) =>
  dataWarnings(PCRE, input, { ...blankResult("PCRE0007", after), dataChanged: after !== input });

test.each(["20270105", "2027-01-05", "2027/1/5", "2027.01.05", "20270105.0", "2027-01-05T00:00:00.000Z"])(
  "%s is the fifth of January",
  (installDate) => {
    const data = withSite({ installDate });
    expect(data.siteInfo[1].installDate).toBe("20270105");
    expect(warningsOf(data)).toEqual([]);
  },
);

test.each([
  ["installDate", "1/2/2027", "date"],
  ["installDate", "15012027", "date"],
  ["installDate", "20270229", "date"],
  ["installDate", "46402", "date"],
  ["fromInstallTime", "8 pm", "time"],
  ["toInstallTime", "250000", "time"],
])("%s %s is kept, with a warning", (name, value, noun) => {
  const data = withSite({ [name]: value });
  expect(data.siteInfo[1][name]).toBe(value);
  expect(warningsOf(data)).toEqual([
    expect.stringContaining(`${name} in siteInfo block 2 is "${value}", which is not a ${noun}.`),
  ]);
});

test.each([
  [{ installDate: "15/01/2027" }, "which is not a date. Write the year first, as in 20270115 or 2027-01-15."],
  [{ installDate: "2027-01-15T08:30Z" }, "which is not a date."],
  [{ toInstallTime: "8:30 PM" }, "which is not a time. Use 24 hours"],
])("%j does not fit, and the error says how to write it", (block, message) => {
  expect(() => withSite(block)).toThrow(message);
});

test("a wrong date is reported once, and says if an exit set it", () => {
  const [good, bad] = [withSite({ installDate: "00000000" }), withSite({ installDate: "soon" })];
  expect(warningsOf(good, bad)).toEqual([expect.stringMatching(/^After the exit, installDate in siteInfo block 2/)]);
  expect(warningsOf(bad, { ...bad })).toEqual([expect.stringMatching(/^installDate/)]);
});

test.each([
  ["tempChangeDuration", "12.0", "12"],
  ["tempChangeDuration", "5.0", "5"],
  ["packageLevel", "1.00", "1"],
  ["packageTitle", "1.0", "1.0"],
])("%s %s is read as %s", (name, value, read) => {
  expect(readData(PCRE, { [name]: value })[name]).toBe(read);
});

test("a fraction is never rounded", () => {
  expect(() => readData(PCRE, { tempChangeDuration: "12.5" })).toThrow('is "12.5", which is not a whole number.');
  expect(warningsOf(readData(PCRE, { tempChangeDuration: "1.5" }))).toHaveLength(1);
});
