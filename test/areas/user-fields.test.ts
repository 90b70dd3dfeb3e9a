import { expect, test } from "vitest";
import { decodeArea } from "../../src/areas/codec-decode.ts";
import { checkReturned, readData } from "../../src/areas/data.ts";
import { layoutsSchema } from "../../src/areas/extend.ts";
import { markLater } from "../../src/areas/first-release.ts";
import { areaNames, builtInLayouts } from "../../src/areas/layouts.ts";
import { userFieldLengths } from "../../src/areas/user-fields.ts";
import { ebcdic } from "../../src/common/code-pages.ts";
import { formatChanges, formatData } from "../../src/trace/format-data.ts";
import { readCalls } from "../../src/trace/read.ts";
import { exit, hostOn } from "../support/project.ts";
import { encodeArea } from "./support.ts";

const { PCRE, FREZ } = builtInLayouts;

test("there are 71 package fields, and the published names have the lengths that they state", () => {
  expect(Object.keys(userFieldLengths("package"))).toHaveLength(71);
  expect(userFieldLengths("package")).toMatchObject({ userVarLen101: 1, userVarLen102: 1 });
  const options = userFieldLengths("component");
  expect(options).toMatchObject({ userOption01: 1, userOption20: 1 });
  for (const name of ["0103", "0201", "0301", "1001", "1601", "3401", "4401", "7202"]) {
    expect(options[`userOption${name}`]).toBe(Number(name.slice(0, 2)));
  }
});

test("data holds a user field only while it has a value", () => {
  const blank = readData(PCRE, {});
  expect(Object.keys(blank).filter((name) => name.startsWith("userVar"))).toEqual([]);
  expect(readData(PCRE, { USERVARLEN801: "PAY ", userVarLen101: " " })).toEqual({ ...blank, userVarLen801: "PAY" });
  expect(() => readData(PCRE, { userVarLen201: "abc" })).toThrow("userVarLen201 has 3 characters; the limit is 2.");
  expect(() => checkReturned(FREZ, readData(FREZ, { userVarLen101: "Y" }), {})).toThrow("userVarLen101 is read-only");
});

test("a site's own field of the same name stays as the site defined it", () => {
  const layouts = layoutsSchema.parse({ PCRE: { fields: { uservarlen101: "5" } } });
  expect(readData(layouts.PCRE, { userVarLen101: "12345" }).uservarlen101).toBe("12345");
});

test("user fields take no bytes until one has a value, and then a last block", () => {
  expect(encodeArea(PCRE, readData(PCRE, {}), "1047")).toHaveLength(
    24 + Object.values(PCRE.fields).reduce((sum, { length }) => sum + length, 0),
  );
  const data = readData(PCRE, { userVarLen7205: "last", packageDesc: ["one"] });
  expect(decodeArea(PCRE, encodeArea(PCRE, data, "1047"), "1047")).toEqual(data);
});

test("a raw area of the first release loads after fields have been appended to its layout", () => {
  const grown = markLater({ ...PCRE, fields: { ...PCRE.fields, appended: { length: 9, about: "" } } });
  const bytes = ebcdic("1047").encode(`${"00000394PCREF00100000001ACTP".padEnd(394)}${"00000084VB01one".padEnd(84)}`);
  expect(decodeArea(grown, bytes, "1047")).toEqual(readData(grown, { applName: "ACTP", packageDesc: ["one"] }));
});

test.each(areaNames)("in %s, later fields and chains follow a site's own and yield their names", (area) => {
  const { fields, chains } = builtInLayouts[area];
  const names = (items, later) => Object.keys(items).filter((name) => Boolean(items[name].later) === later);
  const own = ["costCenter", ...names(fields, true).slice(0, 1)];
  const added = {
    fields: Object.fromEntries(own.map((name) => [name, "99"])),
    chains: { mine: { fields: { a: "1" } } },
  };
  const layout = layoutsSchema.parse({ [area]: added })[area];
  expect(Object.keys(layout.fields)).toEqual([...names(fields, false), ...own, ...names(fields, true).slice(1)]);
  expect(Object.keys(layout.chains)).toEqual([...names(chains, false), "mine", ...names(chains, true)]);
});

test("TypeScript and REXX exits read, set and clear user fields, and the trace shows that", async () => {
  const { host, dir } = await hostOn({
    "hllx.yaml": "exits: { PCRE0101: a.ts, PCRE0102: b.rexx, PCRE0103: c.rexx, FREZ00XM: d.ts }",
    "a.ts": exit('data.userVarLen801 = `${data.userVarLen101}<${data.userVarLen102}>`; data.userVarLen101 = "";'),
    "b.rexx":
      "/* REXX */\nuserVarLen801 = userVarLen101'<'strip(value('userVarLen2'||'01'))'>'; userVarLen101 = ''; dataChanged = 'YES'",
    "c.rexx": "/* REXX */\npackageTitle = 'New'; dataChanged = 'YES'",
    "d.ts": exit('Object.assign(data, { userVarLen101: "N" });', "FREZ"),
  });
  await host.command("HT,ON");
  const call = (point) => host.call(point, { userVarLen101: "Y" }, { userid: "ANN" });
  for (const point of ["PCRE0101", "PCRE0102"]) {
    expect((await call(point)).data).toEqual(readData(PCRE, { userVarLen801: "Y<>" }));
  }
  expect((await call("PCRE0103")).data).toMatchObject({ packageTitle: "New", userVarLen101: "Y" });
  expect((await call("FREZ00XM")).failure.message).toContain("userVarLen101 is read-only");

  await host.close();
  const [{ layout, input, result }] = await Array.fromAsync(readCalls("TRC00001:1", { dir }));
  expect(result.data).toEqual(readData(PCRE, { userVarLen801: "Y<>" }));
  expect(
    formatData(layout, input)
      .join()
      .match(/userVar\w+/g),
  ).toEqual(["userVarLen101"]);
  expect(formatChanges(layout, result.data, input)).toEqual([
    '  * userVarLen101  ""  was "Y"',
    '  * userVarLen801  "Y<>"  was ""',
  ]);
});
