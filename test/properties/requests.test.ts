import * as fc from "fast-check";
import { DatabaseSync } from "node:sqlite";
import { expect, onTestFinished, test } from "vitest";
import { matchesMask } from "../../src/common/mask.ts";
import { ServiceError } from "../../src/services/service.ts";
import { readCommand } from "../../src/host/operator/commands.ts";
import { readStatement } from "../../src/services/sql/statement.ts";
import { tokenize } from "../../src/common/sql-tokens.ts";
import { HttpError } from "../../src/server/errors.ts";
import { formType, readParameters } from "../../src/server/rest/parameters.ts";
import { fullName, parseName } from "../../src/services/datasets/catalog/names.ts";
import { createPackage } from "../../src/services/zmf/tables/packages.ts";
import { readRequest } from "../../src/services/zmf/xml/messages.ts";
import { trials } from "../support/trials.ts";
import { damagedText, madeOf, unlessRefused } from "./support.ts";

const envelope = (tags) =>
  `<service name="A"><scope name="B"><message name="C"><request>${tags}</request></message></scope></service>`;
const readXml = (text) => readRequest(text, { label: "f", warn: (said) => expect(said).toMatch(/^f:\P{Cc}+$/u) });

test("XML with slips that have one meaning reads as it would without them", async () => {
  const value = madeOf(["a", "é", "&", "1", ">"]);
  const end = fc.constantFrom("</tag>", "</ tag>", "</tga>", "<!-- < & --></tag>", "</tag><?xml version='1.0'>");
  const property = fc.property(fc.array(fc.tuple(value, end), { minLength: 2 }), (tags) => {
    const { request } = readXml(envelope(`${tags.map(([text, end]) => `<tag>${text}${end}`).join("")}<empty\\>`));
    expect(request).toEqual({ tag: tags.map(([text]) => text), empty: "" });
  });
  await fc.assert(property, trials(1, 40));
});

test("damaged XML is read or refused", async () => {
  const good = `<?xml version="1.0"?>\n${envelope("<a>1 &amp; 2</a><b><c><![CDATA[<]]></c></b><!-- d --><e/>")}`;
  const strays = [
    ..."<>/\\&\"'= \n\0\x1b\ufeff",
    "&#0;",
    "<!",
    "<?",
    "]]>",
    "<__proto__/>",
    "<constructor/>",
    "<x:y/>",
  ];
  const property = fc.asyncProperty(damagedText(good, strays), async (text) => {
    await unlessRefused(() => readXml(Buffer.from(text)));
  });
  await fc.assert(property, trials(1, 100));
});

test("an operator command means the same in any order, letter case and spacing", async () => {
  const mask = fc.stringMatching(/^[A-Z0-9]{0,7}\*$/);
  const parts = [fc.constantFrom("", "/F SERVER,", "cmn,"), fc.constantFrom(",", " ", " , ", "\t"), fc.nat(2)];
  const property = fc.asyncProperty(mask, mask, ...parts, async (exitMask, userMask, prefix, gap, turn) => {
    const operands = ["on", `exit = ${exitMask.toLowerCase()}`, `USER=${userMask}`];
    const text = prefix + ["Ht", ...operands.slice(turn), ...operands.slice(0, turn)].join(gap);
    let setting;
    await readCommand(text).run({ tracer: { set: (next) => (setting = next), setting() {} }, log: { info() {} } });
    expect(setting).toEqual({ exitMask, userMask });
  });
  await fc.assert(property, trials(1, 50));
});

test("a damaged operator command is read or refused", async () => {
  const strays = [..." ,=*?%/\n\x1bß😀", "HLLX", "OFF", "RELOAD", "F "];
  const property = fc.asyncProperty(damagedText("F S,HT,ON,EXIT=PCRE*,USER=WSER58", strays), async (text) => {
    await unlessRefused(() => readCommand(text));
  });
  await fc.assert(property, trials(1, 100));
});

test("masks agree with regular expressions", async () => {
  const property = fc.property(madeOf("AB", 3), fc.constantFrom("", "*"), madeOf("AB", 4), (start, star, name) => {
    expect(matchesMask(start + star, name)).toBe(new RegExp(`^${start}${star && ".*"}$`).test(name));
  });
  await fc.assert(property, trials(1, 100));
});

test("a damaged data set name is refused, or gives one that reads as itself", async () => {
  const property = fc.asyncProperty(damagedText("'CMN.RULES(ACTP)'", [..."'(). a1-ß\x1b"]), async (text) => {
    const place = await unlessRefused(() => parseName(text));
    if (place) expect(parseName(fullName(place.name, place.member))).toEqual(place);
  });
  await fc.assert(property, trials(1, 100));
});

const sqlPieces = [..."?'\"`[]\\;$ \nE", "--", "/*", "*/", "$a$", "??", "?1"];

test("a ? in a string, a name or a comment is no placeholder, and SQLite agrees", async () => {
  const database = new DatabaseSync(":memory:");
  onTestFinished(() => database.close());
  const property = fc.property(fc.array(madeOf(sqlPieces, 6), { minLength: 1 }), (texts) => {
    const columns = texts.map(
      (text, i) =>
        `? || /* ${text.replaceAll("*", "")} */ '${text.replaceAll("'", "''")}' -- ${text.replaceAll("\n", "")}\n` +
        `AS "c${i}${text.replaceAll('"', '""')}x"`,
    );
    const [sql, values] = [`SELECT ${columns.join(", ")}`, texts.map((_, i) => `p${i}`)];
    const { text, parameters } = readStatement(sql, values, "sqlite", false);
    expect(Object.values(database.prepare(text).get(...parameters))).toEqual(texts.map((each, i) => `p${i}${each}`));
    const numbered = columns.map((column, i) => ` $${i + 1} ${column.slice(1)}`);
    expect(readStatement(sql, values, "postgres", false).text).toBe(`SELECT ${numbered.join(", ")}`);
  });
  await fc.assert(property, trials(1, 50));
});

test("any SQL is split without loss, and is passed on or refused", async () => {
  const property = fc.asyncProperty(madeOf(sqlPieces), fc.constantFrom("sqlite", "postgres"), async (text, dialect) => {
    expect(tokenize(text, dialect).join("")).toBe(text);
    await unlessRefused(() => readStatement(`SELECT ${text}`, [], dialect, false), ServiceError);
  });
  await fc.assert(property, trials(1, 100));
});

const restTags = (query, body = "", type = formType) =>
  readParameters(
    { url: `/?${query}`, body: Buffer.from(body), headers: { "content-type": type } },
    createPackage.request,
  );

test("REST parameters mean the same in a query, a form and JSON", async () => {
  const text = fc.string({ unit: "grapheme", minLength: 1 });
  const property = fc.property(text, fc.array(text, { minLength: 2 }), (packageTitle, sites) => {
    const pairs = [["packageTitle", packageTitle], ...sites.map((site, i) => [`siteInfo[${i}].siteName`, site])];
    const form = String(new URLSearchParams(pairs));
    const tags = { packageTitle, siteInfo: sites.map((siteName) => ({ siteName })) };
    const read = [restTags(form), restTags("", form), restTags("", JSON.stringify(tags), "application/json")];
    expect(read).toEqual([tags, tags, tags]);
  });
  await fc.assert(property, trials(1, 30));
});

test("damaged REST parameters are read or refused, and reach no prototype", async () => {
  const good = fc.constantFrom('siteInfo[0].siteName=A&applName=%C3%A9&siteInfo={"a":[1]}', '{"siteInfo":[{"a":1}]}');
  const strays = [...'&=%[].{}"+', "%FF", "__proto__", "constructor", "toString", "null", "[99999]"];
  const texts = good.chain((text) => damagedText(text.match(/\w+|./g), strays));
  const property = fc.asyncProperty(texts, async (text) => {
    const tags = await unlessRefused(() => restTags(text, text), HttpError);
    if (tags) expect(Object.getPrototypeOf(tags)).toBe(Object.prototype);
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
  await fc.assert(property, trials(1, 100));
});
