import { expect, test } from "vitest";
import { checkProject } from "../../../src/tools/check/index.ts";
import { findBuiltin } from "../../../src/languages/rexx/functions/index.ts";
import { lint } from "../../../src/languages/rexx/lint/index.ts";
import { parse } from "../../../src/languages/rexx/syntax/parser.ts";
import { folder } from "../../support/project.ts";

function found(...lines) {
  const options = { isBuiltIn: (name) => findBuiltin(name) !== undefined, members: new Set(["SHARED"]) };
  const { findings } = lint(parse(lines.join("\n")), options);
  return findings.map(({ line, severity, message }) => `${line} ${severity}: ${message}`);
}
const starting = (...starts) => starts.map((start) => expect.stringContaining(start));

test("an exec that uses only what is supported has no findings", () => {
  expect(
    found(
      "'ALLOC FI(IN) DA('name') SHR'; execio '* DISKR IN (FINIS'",
      "address linkmvs 'SERXMLRC stem'",
      "say left(sysvar('SYSUID'), 2) shared() inner()",
      "parse arg command; command; address value command; 'ANYTHING'",
      "inner: return 1",
    ),
  ).toEqual([]);
});

test("every syntax error is listed, but notes after EXIT get one warning", () => {
  expect(found("say (1", "do i = 1 to", "  say 1 +", "end", "exit", "Note: see [1]", "and {2}")).toEqual(
    starting("1 error: Error 36", "2 error: Error 35", "3 error: Error 35", "6 warning: Error 13"),
  );
  expect(found("if a then do", "nop")).toEqual(starting("1 error: Error 14"));
});

test("a command is judged in the environment that is current when it is reached", () => {
  expect(
    found(
      "call panel",
      "'FREE FI(IN)'",
      "address ispexec; call fetch; address",
      "cmd = 'LISTCAT' name; cmd",
      "address mvs 'ALLOC FI(IN)'",
      "address syscall",
      "exit",
      "fetch: 'VGET ZUSER'; return",
      "panel: address isredit; parse arg text; text; return",
    ),
  ).toEqual(
    starting(
      '4 warning: the TSO command "LISTCAT …" is not supported',
      '5 warning: the MVS command "ALLOC FI(IN)"',
      "6 warning: the environment SYSCALL",
      '8 warning: the ISPEXEC command "VGET ZUSER"',
      '9 warning: the ISREDIT command "…"',
    ),
  );
});

test("missing labels, routines and functions are named with their lines", () => {
  expect(
    found(
      "signal on novalue",
      "select",
      "when lenght(a) then call 'DONE'",
      "otherwise say storage(10)",
      "end",
      "signal dnoe",
      "done:",
    ),
  ).toEqual([
    "1 warning: there is no label NOVALUE to go to when NOVALUE is raised.",
    expect.stringMatching(/^3 error: Error 43: .*LENGHT .* Did you mean LENGTH\?$/),
    expect.stringMatching(/^3 error: Error 43: .*DONE /),
    "4 warning: the function STORAGE is not supported here, so calling it gives error 43. A test can stub it.",
    "6 error: Error 16: Label not found: DNOE. Did you mean DONE?",
  ]);
});

test("a label that only SIGNAL VALUE can reach is linted too", () => {
  expect(found("signal value arg", "hidden: 'SUBMIT'")).toEqual(starting('2 warning: the TSO command "SUBMIT"'));
});

test("hllx check follows an exit into the library, and names each file once", async () => {
  const dir = folder({
    "hllx.yaml": "rexx: { library: [execs] }\nexits:\n  PCRE0101: exits/FIRST\n  PCRE0102: exits/second.rexx\n",
    "exits/FIRST": "/* REXX */\ncall shared userid()\naddress ispexec 'VGET ZUSER'\n",
    "exits/second.rexx": "call shared\n",
    "execs/shared.rexx": "/* REXX */\ncall shared\nreturn (1\n",
    "execs/UNUSED": "say (\n",
  });
  expect(await checkProject(dir)).toMatchObject({
    errors: starting("execs/shared.rexx:3: Error 36"),
    warnings: starting('exits/FIRST:3: the ISPEXEC command "VGET ZUSER" is not supported'),
  });
});

test("an empty exec gets a warning", () => {
  expect(found("")).toEqual(starting("1 warning: the exec holds no instructions"));
});
