import { expect, test } from "vitest";
import { exitBodies } from "../../exit/runtime/support.ts";

const define = exitBodies();

const refuses = define(
  `return { proceed: false, shortMsg: "No ", longMsg: "Why", cursorField: "PCRTVB1", dataLocked: true };`,
);
test("a refusal carries its messages, its cursor field and its lock", async () => {
  expect(await refuses()).toMatchObject({
    outcome: "refused",
    shortMsg: "No",
    longMsg: "Why",
    cursorField: "packageDesc",
    dataLocked: true,
    warnings: [],
  });
});

const long = define(`return { longMsg: "😀".repeat(Number(data.reasonCode)) };`);
test.each([
  [128, 128, 0],
  [129, 129, 1],
  [512, 512, 1],
  [513, 512, 1],
])("a longMsg of %i characters keeps %i, with %i warnings", async (length, kept, count) => {
  const { longMsg, warnings } = await long({ reasonCode: length });
  expect(longMsg).toBe("😀".repeat(kept));
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining("ZMF would cut it at 128")));
});

const cursor = define(`return { cursorField: "aplName" };`);
test("an unknown cursorField gives a warning with the nearest name", async () => {
  expect((await cursor()).warnings).toEqual([expect.stringContaining("Did you mean applName?")]);
});

for (const [returned, message] of [
  ["{ procede: false }", "Did you mean proceed?"],
  ['{ proceed: "NO" }', "proceed should be true or false"],
  ["{ proceed: null }", "proceed should be true or false"],
  ["{ proceed: NaN }", "proceed should be true or false"],
  ["{ shortMsg: 4 }", "shortMsg should be text"],
  ["{ shortMsg: 4n }", "not plain data"],
  ["false", "the exit returned false."],
  ["NaN", "the exit returned NaN."],
  ['new Error("stop")', "Error: stop. Throw it"],
  ["() => false", "the exit returned [Function"],
  ['new Map([["proceed", false]])', "the exit returned Map"],
  ["{ proceed: () => false }", "proceed should be true or false"],
]) {
  const run = define(`return ${returned};`);
  test(`returning ${returned} fails rather than proceeds`, async () => {
    expect((await run()).failure).toMatchObject({ code: "BAD_RESULT", message: expect.stringContaining(message) });
  });
}

const passes = define(`return {};`);
test("a call with a wrong date proceeds, with a warning", async () => {
  expect(await passes({ siteInfo: [{ installDate: "1/2/2027" }] })).toMatchObject({
    outcome: "proceed",
    warnings: [expect.stringContaining('is "1/2/2027", which is not a date.')],
  });
});
