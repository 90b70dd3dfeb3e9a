// What Regina cannot vouch for: TSO/E's own ways, the ties to the host, and the compiler's promises.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileRexx } from "../../../src/languages/rexx/index.ts";
import { DataStack } from "../../../src/languages/rexx/runtime/data-stack.ts";
import { runRexx } from "./support.ts";
import { trials } from "../../support/trials.ts";

const lines = (...source: string[]) => source.join("\n");
const giveRc = async (_environment: string, command: string) => Number(command);

async function said(source: string, options = {}) {
  const { output, error } = await runRexx(source, options);
  expect(error).toBeUndefined();
  return output;
}

describe("errors", () => {
  test.each([
    ["a label that is missing", "nop\nsignal nowhere", 16],
    ["a trap whose label is missing", "signal on syntax\nsay 1/0", 16],
    ["PROCEDURE that is fallen into", "nop\na: procedure", 17],
    ["a function's bare RETURN", "say f()\nf: return", 45],
    ["an unknown routine", "nop\ncall nowhere", 43],
    ["LEAVE within INTERPRET of a loop outside it", "do 2\ninterpret 'leave'\nend", 28],
    ["a label within INTERPRET", "nop\ninterpret 'a: nop'", 47],
    ["an END reached after a jump into its loop", "signal a; do 2; a: nop\nend", 10],
    ["a long environment name", "nop\naddress abcdefghi", 29],
    ["a wrong TRACE setting", "nop\ntrace x", 24],
    ["UPPER of a stem", "nop\nupper a.", 32],
    ["a value past 16 MB", "a = 'x'\ndo forever; a = a || a; end", 5],
    ["runaway recursion", "call f\nf: call f", 11],
    ["runaway recursion that waits", "call f\nf: '0'; call f", 11],
    ["runaway INTERPRET", "a = 'interpret a'\ninterpret a", 11],
    [
      "an error in a routine that turned its caller's trap off",
      "signal on syntax; call f; syntax: exit\nf: signal off syntax; say 1/0",
      42,
    ],
  ])("%s gives its number, file and line", async (_title, source, number) => {
    const { error } = await runRexx(source, { command: giveRc });
    expect(error).toMatchObject({ number, file: "test.rexx", line: 2 });
  });

  test("a failure of the host is no REXX error, so SYNTAX does not trap it", async () => {
    const command = () => Promise.reject(new Error("gone"));
    await expect(runRexx("signal on syntax; 'x'; syntax: exit", { command })).rejects.toThrow("gone");
  });
});

describe("commands", () => {
  test("a command gets its environment, the routine's variables, the stack and its place", async () => {
    const command = async (environment, text, { variables, stack, line }) => {
      variables.set("OUT.x", `${environment} ${text} ${variables.get("A")} ${line}`);
      stack.queue("queued");
      return 4;
    };
    const source = lines(
      "a = 1; call f; exit",
      "f: procedure; a = 2; k = 'x'",
      "address linkmvs 'go'",
      "pull q; say rc out.k q address()",
    );
    expect(await said(source, { command })).toEqual(["4 LINKMVS go 2 3 QUEUED TSO"]);
  });

  test("a routine waits for a command that it reaches by a call, a SIGNAL, a trap or running on", async () => {
    const ending = "; exit; g: return h(); h: nop; wait: '7'; return rc";
    for (const body of [
      "return g()",
      "signal g",
      "signal value 'G'",
      "signal on syntax name g; say 1/0",
      "interpret 'signal g'",
    ]) {
      expect(await said(`say f() + 1; exit; f: ${body}${ending}`, { command: giveRc })).toEqual(["8"]);
    }
    const trapped = `signal on novalue name wait; say f() + 1; exit; f: return unknown${ending}`;
    expect(await said(trapped, { command: giveRc })).toEqual(["8"]);
  });

  test("CALL ON delays its trap while the handler runs, and leaves RESULT alone", async () => {
    const source = lines(
      "trace off; call on error; result = 'kept'",
      "'-2'; say result condition()'.'; exit",
      "error: say sigl rc condition('C') condition('I') condition('S') condition('D'); '1'; return 5",
    );
    expect(await said(source, { command: giveRc })).toEqual(["2 -2 ERROR CALL DELAY -2", "kept ."]);
  });

  test("a negative RC raises FAILURE where that is trapped", async () => {
    const source =
      "trace off; signal on error; signal on failure; '-1'; error: exit; failure: say condition('C') condition('S')";
    expect(await said(source, { command: giveRc })).toEqual(["FAILURE OFF"]);
  });
});

describe("external routines", () => {
  const library = { TWICE: "parse source . how name .; queue how name digits() a; exit arg(1) * 2", QUIET: "nop" };

  test("one has its own variables and settings, and shares the stack", async () => {
    const source = "a = 1; numeric digits 20; say twice(4); pull b; say b; call quiet; say result";
    expect(await said(source, { library })).toEqual(["8", "FUNCTION TWICE 9 A", "RESULT"]);
  });

  test("its error is reported with its own file, or trapped by the caller as error 40", async () => {
    expect((await runRexx("\nsay twice('x')", { library })).error).toMatchObject({
      number: 41,
      file: "TWICE",
      line: 1,
    });
    expect(await said("signal on syntax\nsay twice('x')\nsyntax: say rc sigl", { library })).toEqual(["40 2"]);
    expect((await runRexx("say quiet()", { library })).error?.number).toBe(44);
  });
});

describe("TRACE", () => {
  test("by default it shows only a command that fails", async () => {
    expect(await said("'4'\n'-3'", { command: giveRc })).toEqual(["     2 *-* '-3'", "       +++ RC(-3) +++"]);
  });

  test("R shows clauses and results, and I each step", async () => {
    expect(await said(lines("trace r", "parse value 'p 2' with . i", "trace i", "b = -length(a.i) + 1"))).toEqual([
      "     2 *-* parse value 'p 2' with . i",
      '       >>>   "p 2"',
      '       >.>   "p"',
      '       >>>   "2"',
      "     3 *-* trace i",
      "     4 *-* b = -length(a.i) + 1",
      '       >C>   "A.2"',
      '       >L>   "A.2"',
      '       >F>   "3"',
      '       >P>   "-3"',
      '       >L>   "1"',
      '       >O>   "-2"',
    ]);
  });

  test("L shows labels, S runs nothing, ! holds commands back, and a routine's setting ends with it", async () => {
    expect(await said("call trace 'L'\nhere: nop")).toEqual(["     2 *-* here:"]);
    expect(await said("trace s\nsay 1")).toEqual(["     2 *-* say 1"]);
    expect(await said("trace !n; '8'; say rc trace()", { command: giveRc })).toEqual(["0 !N"]);
    expect(await said("call f; say trace(); exit; f: trace ?e; say trace(); return")).toEqual(["?E", "N"]);
  });
});

describe("variables", () => {
  test("the host hears of unset variables, but not of tails, VALUE or a trapped NOVALUE", async () => {
    const heard: string[] = [];
    const source = "a.k = value('v')\nb = a.k c a.2\nsignal on novalue; say d; novalue:";
    await runRexx(source, { onUnset: (name, { line }) => heard.push(`${name} ${line}`) });
    expect(heard).toEqual(["C 2", "A.2 2"]);
  });

  test("the outcome has the main program's variables, also after EXIT in a procedure", async () => {
    const source = "upper a.1 b; drop c; call f; f: procedure expose a.2; a. = 'new'; d = 1; exit 4";
    const { result, variables } = await runRexx(source, { variables: { "A.1": "one", C: 3 } });
    expect(result).toBe("4");
    expect(variables?.names().map((name) => `${name}=${variables.get(name)}`)).toEqual([
      "SIGL=1",
      "A.1=ONE",
      "A.2=new",
    ]);
  });
});

test("the data stack queues within its newest buffer, and NEWSTACK hides the rest", () => {
  const stack = new DataStack();
  stack.queue("old");
  expect(stack.makeBuffer()).toBe(1);
  stack.queue("second");
  stack.push("first");
  stack.newStack();
  expect([stack.size, stack.pull(), stack.stackCount]).toEqual([0, undefined, 2]);
  stack.deleteStack();
  expect([stack.size, stack.newestBufferSize, stack.dropBuffer(2)]).toEqual([3, 2, false]);
  expect([stack.pull(), stack.pull(), stack.pull(), stack.bufferCount]).toEqual(["first", "second", "old", 0]);
});

describe("the compiler", () => {
  test("any text in a string, a label, a call or the file's name stays text", async () => {
    const pieces = fc.constantFrom('"', "'", "`", "\\", "${r}", "*/", "//", "\u2028", ");", "}", "é", "__proto__", "a");
    const property = fc.asyncProperty(fc.string({ unit: pieces, minLength: 1 }), async (text) => {
      const literal = `'${text.replaceAll("'", "''")}'`;
      const source = `say ${literal}; parse value ${literal} || 'z' with ${literal} b; say b; call ${literal}`;
      const { output, error } = await runRexx(source, { file: text });
      expect(output).toEqual([text, "z"]);
      expect(error).toMatchObject({ number: 43, detail: text, file: text });
    });
    await fc.assert(property, trials(6, 60));
  });

  test("names that JavaScript would confuse stay apart", async () => {
    const source =
      "a? = 1; a$003f = 2; r = 3; k = '__proto__'; r.k = 4; say a? a$003f r r.k 1.f(); exit; 1.f: return 5";
    expect(await said(source)).toEqual(["1 2 3 4 5"]);
  });

  test("a label within IF or DO can be called", async () => {
    const source = "call a; call b; exit; if 0 then a: say 1; say 2; return; do 3; b: say 3; return; end";
    expect(await said(source)).toEqual(["1", "2", "3"]);
  });

  test("the deepest nesting that is allowed compiles, also for tracing", async () => {
    const source = `call trace 'O'\n${"do 1\n".repeat(249)}say 0${"+1".repeat(249)}\n${"end\n".repeat(249)}`;
    expect(await said(source)).toEqual(["249"]);
    expect((await runRexx(`say 0${"+1".repeat(250)}`)).error?.number).toBe(39);
  });

  test("labels in nested blocks do not make the code grow with the square of the source", () => {
    const size = (depth: number) => compileRexx("do; a: nop\n".repeat(depth) + "end\n".repeat(depth), "a").code.length;
    expect(size(200) / size(100)).toBeLessThan(2.5);
  });

  test("it tells each line's origin, and which routines are external", () => {
    const { code, lines: origins, externalCalls } = compileRexx("call f\nf:\nsay left(g(), 1)", "a");
    expect(origins[code.split("\n").findIndex((line) => line.includes("r.say"))]).toBe(3);
    expect(externalCalls).toEqual([{ name: "G", line: 3 }]);
  });
});
