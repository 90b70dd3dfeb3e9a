import * as fc from "fast-check";
import { expect, test } from "vitest";
import { HllxError } from "../../../src/common/errors.ts";
import { isJcl, readJob } from "../../../src/common/jcl/index.ts";
import { trials } from "../../support/trials.ts";

const program = { name: "P", ddname: "SYSIN", maxChars: 10_000 };
const exec = "//S EXEC PGM=P";
const input = ["//SYSIN DD *", "a"];

function read(lines, options = {}) {
  const warnings = [];
  const steps = readJob(lines, program, {
    label: "job",
    userid: "ME",
    warn: (text) => warnings.push(text),
    ...options,
  });
  return { warnings, steps: steps.map((step) => ({ ...step, data: step.records.slice(step.firstLine - 1) })) };
}

test.each([
  ["ends at /*", [exec, ...input, "/*", "//X DD DUMMY"], ["a"]],
  ["ends at the next statement", [exec, ...input, "//* comment", "//X DD *", "b"], ["a"]],
  ["DD DATA holds JCL", [exec, "//SYSIN DD DATA", "//A JOB", "/*"], ["//A JOB"]],
  ["DLM on a continued line", [exec, "//SYSIN DD DATA,  why", "//  DLM='$$'", "/* a", "//b", "$$"], ["/* a", "//b"]],
  ["a concatenation", [exec, ...input, "//  DD *", "b"], ["a", "", "b"]],
  ["DUMMY", [exec, "//SYSIN DD DUMMY"], []],
  ["no DD statement", [exec, "a"], ["a"]],
  ["no EXEC statement", input, ["a"]],
  ["lower case and tabs", ["//s\texec\tpgm=p", "//sysin\tdd\t*", "a"], ["a"]],
  ["an indented job", [exec, ...input, " b", "/*"].map((line) => `  ${line}`), ["a", " b"]],
  ["JES2 statements", ["//J JOB (1,2),'A, B',", "//  CLASS=A", "/*JOBPARM S=*", exec, ...input], ["a"]],
  ["nothing after the null statement", [exec, ...input, "//", exec, ...input], ["a"]],
  ["a continued comment", [`${`${exec} why`.padEnd(71)}X`, "//   and more", ...input], ["a"]],
  ["a catalogued procedure", ["//S EXEC OURS", "//RUN.SYSIN DD *", "a"], ["a"]],
  ["symbols stay", ["// SET A=1", exec, "//SYSIN DD *", "&A"], ["&A"]],
  ["SYMBOLS", ["// SET A='X Y'", exec, "//SYSIN DD *,SYMBOLS=JCLONLY", "&A..&SYSUID &B &amp;"], ["X Y.ME &B &amp;"]],
  [
    "SYMBOLS on a numbered card",
    ["// SET A=LONGER", exec, "//SYSIN DD *,SYMBOLS=JCLONLY", `${"&A".padEnd(72)}00000100`],
    [`${"LONGER".padEnd(72)}00000100`],
  ],
])("in-stream data: %s", (_, lines, data) => {
  expect(isJcl(lines.join("\n"))).toBe(true);
  expect(read(lines)).toMatchObject({ warnings: [], steps: [{ data }] });
});

const procedure = ["//OURS PROC C=DEFAULT", "//RUN EXEC PGM=P,PARM=&C", "//SYSIN DD DUMMY", "// PEND"];

test.each([
  [[`${exec},PARM=$CHGMAN  a comment`], "$CHGMAN"],
  [[`${exec},PARM='IT''S, (A)',REGION=0M`], "IT'S, (A)"],
  [[`${exec},`, "//* why", "//  PARM=(A,", "//  B)"], "A,B"],
  [[`${exec},PARM='`.padEnd(71, "A"), "//             B C'"], `${"A".repeat(50)}B C`],
  [["// SET A=SI", "// SET B=&A.TE", `${exec},PARM='&B'`], "SITE"],
  [[...procedure, "//S EXEC OURS"], "DEFAULT"],
  [[...procedure, "//S EXEC PROC=OURS,C=MINE"], "MINE"],
  [[...procedure, "//S EXEC OURS,PARM.RUN=OVER"], "OVER"],
])("PARM of %j", (lines, parm) => {
  expect(read([...lines, ...input]).steps).toMatchObject([{ parm, data: ["a"] }]);
});

const twoSteps = [exec, ...input, "//T EXEC PGM=P,COND=(4,LT)", "//SYSIN DD *", "b"];

test("steps that are left out, and conditions that are ignored, are named", () => {
  const { warnings } = read(["//A EXEC PGM=IEFBR14", "// IF (RC = 0)", "//  THEN", exec, ...input, "// ENDIF"]);
  expect(warnings).toEqual([
    "job:4: step S is run whatever COND, RESTART or IF say.",
    "job:1: step A (IEFBR14) is not run.",
  ]);
  expect(read(twoSteps, { step: "t" })).toMatchObject({ warnings: [], steps: [{ data: ["b"] }] });
  expect(() => read(twoSteps, { step: "U" })).toThrow("no step U runs P. These do: S, T.");
});

test.each([
  [twoSteps, "job:4: step T depends on COND"],
  [["//S EXEC PGM=IDCAMS", ...input], "It runs IDCAMS."],
  [[exec], "job:1: step S has no //SYSIN DD *."],
  [[exec, "//SYSIN DD DISP=SHR,DSN=MY.CNTL(A)"], "job:2: SYSIN is MY.CNTL(A)"],
  [[`${exec},`, ...input], "job:1: the statement ends with a comma"],
  [[`${exec},PARM='A`, ...input], "job:1: an apostrophe is open"],
  [[exec, "//  PARM=A", ...input], 'job:2: "//  PARM=A" is not a JCL statement'],
  [[`${exec},PARM=${"A".repeat(60)}`, ...input], "job:1: the statement runs past column 71"],
  [[exec, ...input, "/* a comment */", "b"], "job:5: the step already has SYSIN, on line 2"],
  [
    [`// SET A=${"X".repeat(60)}`, `${exec},`, ...Array(9).fill(`// ${"&A".repeat(30)},`), "// B"],
    "job:2: the statement is longer",
  ],
  [procedure.slice(0, 3), "job:1: this PROC has no PEND"],
  [["//A PROC", "// EXEC A", "// PEND", "// EXEC A"], "job:2: a procedure that calls another"],
  [
    [`// SET A=${"X".repeat(60)}`, exec, "//SYSIN DD *,SYMBOLS=JCLONLY", "&A".repeat(200)],
    "10,000 characters of input",
  ],
])("mistake %# names its place", (lines, message) => {
  expect(() => read(lines)).toThrow(message);
});

test("any data comes out of a numbered job unchanged, and at its line", () => {
  const records = fc.array(fc.string({ maxLength: 80 }).filter((record) => !record.startsWith("@@")));
  const numbered = (line, i) => line.padEnd(72) + String(i * 100).padStart(8, "0");
  const head = ["//J JOB 1,", "//  USER=YOU", exec, "//SYSIN DD DATA,DLM=@@"].map(numbered);
  fc.assert(
    fc.property(records, (data) => {
      const { steps } = read([...head, ...data, ...["@@", "//"].map(numbered)]);
      expect(steps).toMatchObject([{ user: "YOU", records: ["", "", "", "", ...data] }]);
    }),
    trials(16, 100),
  );
});

test("any mix of JCL is read, or refused with a message", () => {
  const words = " |,|'|(|)|&A|*| DD | EXEC | SET A=| PROC| PEND| IF | THEN|PGM=P|DLM=|A|SYSIN".split("|");
  const made = fc.array(fc.constantFrom(...words), { maxLength: 6 }).map((parts) => `//${parts.join("")}`);
  const line = fc.oneof(made, fc.constantFrom(...twoSteps, ...procedure, "// EXEC OURS", "/*", "// DD *"));
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      let steps;
      try {
        ({ steps } = read(lines));
      } catch (error) {
        expect(error).toBeInstanceOf(HllxError);
        return;
      }
      for (const { records } of steps) expect(records).toEqual(records.map((record, i) => record && lines[i]));
    }),
    trials(16, 300),
  );
});
