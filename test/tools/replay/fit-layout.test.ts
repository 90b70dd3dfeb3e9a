import { expect, test } from "vitest";
import { hllxHere } from "../../support/in-process.ts";
import { exit, folder, writeFiles } from "../../support/project.ts";
import { trace } from "./support.ts";

const yaml = (layout) => `timeZone: "-05:00"\nexits: { PCRE0101: a.ts }\nlayouts: { PCRE: ${layout} }`;

test("a call replays in its zone, with warnings, after the site's fields and chains have changed", async () => {
  const dir = folder({
    "hllx.yaml": yaml(`{
      fields: { gone: 4, shorter: 6, toChain: 4, kept: 4 },
      chains: { goneList: { fields: { a: 4 } }, toField: { fields: { b: 4 } }, parts: { fields: { id: 4, note: 4 } } } }`),
    "a.ts": exit("console.log(new Date(0).getHours(), data.kept);"),
  });
  const data = { gone: "G", shorter: "ABCDEF", toChain: "C", kept: "K", goneList: ["A"], toField: ["B"] };
  const [result] = await trace(dir, ["PCRE0101"], { ...data, parts: [{ id: "1", note: "N" }] });
  expect(result.output).toEqual(["19 K"]);
  writeFiles(dir, {
    "hllx.yaml": yaml(`{
      fields: { shorter: 3, toField: 4, kept: 4, added: 4 },
      chains: { toChain: { fields: { c: 4 } }, parts: { fields: { id: 4, size: 4 } } } }`),
  });
  const { status, stdout } = await hllxHere(["trace", "replay", "TRC00001", "--json"], { cwd: dir });
  const [replay] = JSON.parse(stdout);
  expect([status, replay.same]).toEqual([0, true]);
  expect(replay.result.data).toMatchObject({
    shorter: "ABC",
    toField: "",
    toChain: [],
    parts: [{ id: "1", size: "" }],
  });
  const removed = (name) => `${name} has been removed, so its recorded value is left out.`;
  expect(replay.layoutChanges).toEqual([
    removed("gone"),
    "shorter now has length 3, not 6, so longer values are cut.",
    ...["toChain", "goneList", "toField", "note in parts"].map(removed),
  ]);
});
