import { expect, test } from "vitest";
import { tracedFolder } from "./support.ts";

test("last is the matching call that ended last, in whichever stream", async () => {
  const { write, references } = tracedFolder();
  expect(await references("last")).toEqual([]);
  const at = (second) => `2020-01-01T00:00:0${second}.000Z`;
  write({ userid: "ANN", startedAt: at(1), result: { outcome: "refused" } });
  write({ userid: "BOB", startedAt: at(2), result: { outcome: "refused" } });
  write({ userid: "BOB", startedAt: at(4) });
  write({ userid: "ANN", startedAt: at(3), elapsedMs: 2000 });
  expect(await references("LAST")).toEqual(["TRC00001:2"]);
  expect(await references("last", { outcome: "refused" })).toEqual(["TRC00002:1"]);
  expect(await references("last", { user: "bob" })).toEqual(["TRC00002:2"]);
  expect(await references("last", { outcome: "failed" })).toEqual([]);
});
