import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ebcdic } from "../../../src/common/code-pages.ts";
import { readReplies, writeReply } from "../../../src/services/zmf/xml/messages.ts";
import { trials } from "../../support/trials.ts";

const done = { returnCode: "00", reasonCode: "8700", message: "done" };
const replyOf = (row) => writeReply(["PARMS", "APL", "LIST"], { results: [row], ...done }).trimEnd();
const row = { applName: "PAYR", applDesc: "Payroll and pensions", packageAgingPeriod: "1200" };
const reply = replyOf(row);
const printed = reply.replace(/^/gm, " ");

function read(input) {
  const warnings = [];
  const replies = readReplies(input, { label: "out", saved: true, warn: (text) => warnings.push(text) });
  return { rows: replies.flatMap(({ results }) => results), warnings };
}

test.each([
  ["a new page at the start", `1${printed.slice(1)}`],
  ["a new page before a value", printed.replace("Payroll and pensions", "\n1$&\n ")],
  ["a value that starts with a control character", printed.replace("1200", "\n0$&\n-")],
  ["no carriage control", reply.replace("1200", "\n$&\n")],
  ["overprinting", printed.replace(/^ (.*PAYR.*)/m, "$&\n+$1\n+   ____")],
  ["form feeds", reply.replace(/^.*PAYR/m, "\f$&")],
  ["a wrapped tag", printed.replace("</applDesc>", "</appl\n Desc>").replace("<applName>", "<app\n0lName>")],
  ["a comment", ` <!-- a\n b -->\n${printed}`],
  ["binary records", ebcdic("1047").encode(printed.replace(/.+\n?/g, (line) => line.trimEnd().padEnd(133)))],
])("a listing with %s reads like the plain reply", (_, input) => {
  expect(read(input)).toEqual({ rows: [row], warnings: [] });
});

test("a job's log and page headings are skipped, with a warning", () => {
  const log = "1   J E S 2  J O B  L O G\n0 10.15.02 JOB01234  $HASP373 A&B STARTED\n   1 //A JOB\n";
  const paged = printed.replace("Payroll", "\n1XML SERVICES   PAGE 2\n Payroll");
  expect(read(`${log}${paged}\n1END`)).toEqual({
    rows: [row],
    warnings: ["out:1: skipped 5 lines of headings or other output, from here."],
  });
});

test.each([
  printed.replace("pensions", "pen\n sions"),
  printed.replace(" pensions", "      \n1pensions"),
  reply.replace(" pensions", "\n     pensions"),
])("wrapped value %# is joined, and the warning names it", (input) => {
  expect(read(input)).toEqual({
    rows: [row],
    warnings: ['out:7: <applDesc> is wrapped over several lines. It was read as "Payroll and pensions": check it.'],
  });
});

test("wrapped values past the twentieth are counted", () => {
  const { warnings } = read(`${reply.replace("pensions", "pen\nsions")}\n`.repeat(23));
  expect(warnings.slice(20)).toEqual([expect.stringContaining("3 more")]);
});

test("an error has the line and column of the listing", () => {
  const input = printed.replace("pensions", "pen\n sions").replace(/ *<packageAging/, " < $&");
  expect(() => read(input)).toThrow("out:9:2: this < does not start");
});

test.each([
  ["applName,applDesc\r\nPAYR,Payroll\r\n", "CSV"],
  ['Applications\n"applName";"applDesc"\n', "CSV"],
  ["applName\tapplDesc\n", "CSV"],
  ['[{"applName":"PAYR"}]', "JSON"],
  ["//A JOB\n", "JCL"],
  ["PK\x03\x04", "a workbook or a zip file"],
])("%j is named for what it is", (input, format) => {
  expect(() => read(input)).toThrow(`out: this is ${format}, not XML. Give the XML replies`);
});

test("a value survives any carriage control, and a wrap at any place in its line", () => {
  const value = fc.stringMatching(/^[A-Za-z01+&<-]{1,40}$/);
  const controls = fc.array(fc.constantFrom(" ", "0", "-", "1"), { minLength: 1 });
  fc.assert(
    fc.property(value, controls, fc.nat(), (applDesc, marks, at) => {
      const wrap = (line) => `${line.slice(0, at % line.length)}\n${line.slice(at % line.length)}`;
      const lines = replyOf({ applDesc })
        .replace(/<applDesc>.*/, wrap)
        .split("\n");
      expect(read(lines.map((line, i) => marks[i % marks.length] + line).join("\n")).rows).toEqual([{ applDesc }]);
    }),
    trials(16, 100),
  );
});
