import * as fc from "fast-check";
import { expect, test } from "vitest";
import { shapeResult } from "../../../src/services/zmf/results.ts";
import { date, flag, group, integer, text, time } from "../../../src/services/zmf/tables/tags.ts";
import { readTags } from "../../../src/services/zmf/values.ts";
import { matcher } from "../../../src/common/wildcards.ts";
import { trials } from "../../support/trials.ts";

const tags = {
  id: integer(6, { padded: true, aliases: ["ID"] }),
  isDb2: flag({ wildcards: true }),
  lines: text(5, { repeats: true }),
  siteInfo: group({ siteName: text(8, { required: true }), installDate: date(), from: time(6) }),
};

function read(input) {
  const problems = [];
  const row = readTags(tags, input, { problem: (_path, message) => problems.push(message), unknown: () => false });
  return { row, problems };
}

test("a tag is read under any spelling, and a repeating tag is a list even when it occurs once", () => {
  expect(read({ ID: 7, isDb2: "*", lines: " a  ", siteInfo: { siteName: "S", installDate: "20240229" } })).toEqual({
    row: { id: "7", isDb2: "*", lines: [" a"], siteInfo: [{ siteName: "S", installDate: "20240229" }] },
    problems: [],
  });
});

test("each kind of tag refuses what it cannot hold", () => {
  const input = {
    id: "-1",
    isDb2: "y",
    lines: ["😀😀😀😀😀", "\0"],
    siteInfo: [{ installDate: "20230229", from: "2561" }],
  };
  expect(read(input).problems).toEqual([
    'id should be a whole number, not "-1".',
    'isDb2 should be one of Y, N, not "y".',
    "lines holds a character that XML cannot carry, such as NUL.",
    'installDate should be a date, yyyymmdd, not "20230229".',
    'from should be a time, hhmmss, not "2561".',
    "siteName is required.",
  ]);
});

test("a result has its table's order and padding, and no empty tags", () => {
  const shaped = shapeResult(tags, { siteInfo: [{ from: "0100", siteName: "S" }], isDb2: " ", lines: [], id: "7" });
  expect(JSON.stringify(shaped)).toBe('{"id":"000007","siteInfo":[{"siteName":"S","from":"0100"}]}');
});

test("wildcards agree with regular expressions", async () => {
  const over = (...chars) => fc.string({ unit: fc.constantFrom(...chars), maxLength: 6 });
  const agrees = fc.property(over("A", "😀", "*", "?"), over("A", "😀", "*"), (pattern, value) => {
    const expression = new RegExp(`^${pattern.replaceAll("*", ".*").replaceAll("?", ".")}$`, "u");
    expect(matcher(pattern)(value)).toBe(expression.test(value));
  });
  await fc.assert(agrees, trials(1, 1000));
});

test("a pattern with many stars is answered", () => {
  expect(matcher(`${"*A".repeat(100)}B`)("A".repeat(255))).toBe(false);
});
