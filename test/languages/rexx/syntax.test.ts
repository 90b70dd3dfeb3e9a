import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ebcdic } from "../../../src/common/code-pages.ts";
import { decodeText } from "../../../src/common/decode.ts";
import { errorText, RexxError } from "../../../src/languages/rexx/errors.ts";
import { parse } from "../../../src/languages/rexx/syntax/parser.ts";
import { allClauses, faultOf } from "../../../src/languages/rexx/syntax/walk.ts";
import { trials } from "../../support/trials.ts";

const faults = (source) => allClauses(parse(source).body).flatMap((clause) => faultOf(clause) ?? []);
const meaning = (source, options?) =>
  JSON.stringify(parse(source, options).body, (key, value) => (key === "text" ? undefined : value));

function grouped(node) {
  if (!node) return "";
  if (node.kind === "binary") return `(${grouped(node.left)}${node.operator}${grouped(node.right)})`;
  if (node.kind === "prefix") return `(${node.operator}${grouped(node.operand)})`;
  if (node.kind === "function") return `${node.name}[${node.args.map(grouped).join()}]`;
  return node.kind === "bytes" ? `<${node.bytes.join()}>` : (node.name ?? `'${node.value}'`);
}

const exec = [
  "/* REXX */",
  "@a = 'x' || #b,",
  "     $c",
  "",
  "if @a ¬= 'it''s' | ¬ok then do i = 1 to 3 until f(i, , 'C1'x)",
  "  select; when i = 1 then parse value @a with one +2 (two) .",
  "    otherwise call sub i",
  "  end",
  "end i",
  "sub: procedure expose s. (list); return s.i.1",
];
const clean = exec.join("\n");
const number = (index) => String((index + 1) * 100).padStart(8, "0");
const numbered = exec.map((line, index) => line.padEnd(72) + number(index));

describe("source from a mainframe", () => {
  const records = (lines) => lines.map((line) => line.padEnd(80)).join("");
  test.each([
    ["CRLF and a byte-order mark", Buffer.from(`\ufeff${exec.join("\r\n")}\r\n\x1a`)],
    ["Latin-1", Buffer.from(clean, "latin1")],
    ["Latin-1 with NEL for line ends", Buffer.from(`${exec.join("\x85")}\x85`, "latin1")],
    ["EBCDIC with line ends", ebcdic("1047").encode(numbered.join("\x85"))],
    ["EBCDIC records", ebcdic("1047").encode(records(exec))],
    ["EBCDIC of another code page", ebcdic("037").encode(records(numbered))],
    ["records with no line ends", Buffer.from(records(numbered), "latin1")],
    ["numbers in columns 73 to 80", Buffer.from(numbered.join("  \r\n"))],
    ["numbers, under a new first line", Buffer.from([exec[0], ...numbered.slice(1)].join("\n"))],
    ["numbers, one moved by an edit", Buffer.from(numbered.join("\n").replace("  end  ", "end"))],
    ["numbers after a name", Buffer.from(numbered.join("\n").replace(/000(\d{5})$/gm, "EXI$1"))],
    ["numbers in columns 1 to 8", Buffer.from(exec.map((line, index) => number(index) + line).join("\n"))],
    ["numbers and a not sign converted twice", Buffer.from(numbered.join("\n").replaceAll("¬", "Â¬"))],
    ...["^", "\\", "~", "ª"].map((sign) => [`${sign} for not`, Buffer.from(clean.replaceAll("¬", sign))]),
    ...["¦", "!"].map((sign) => [`${sign} for the bar`, Buffer.from(clean.replaceAll("|", sign))]),
  ])("an exec with %s reads like a clean one", (_, bytes) => {
    expect(faults(clean)).toEqual([]);
    expect(meaning(decodeText(bytes, { recordLength: 80 }))).toBe(meaning(clean));
  });

  test("digits that only happen to stand in columns 73 to 80 are kept", () => {
    const line = `${"date =".padEnd(72)}20240131`;
    for (const lines of [["/* REXX */", line], ["/* REXX */", line, line, line], [`x = ${"1".repeat(76)}`]]) {
      expect(parse(lines.join("\n")).lines).toEqual(lines);
    }
    expect(parse(line, { interpreted: true }).body).toMatchObject([{ value: { value: "20240131" } }]);
  });

  test("! is a letter, unless the code page makes it the bar", () => {
    expect(parse("say a!b").body).toMatchObject([{ value: { name: "A!B" } }]);
    expect(meaning("say a!b", { codePage: "273" })).toBe(meaning("say a|b"));
    expect(parse("!! = 1\nsay a !! b").body[0]).toMatchObject({ target: { name: "!!" } });
  });
});

describe("clauses", () => {
  test.each([
    ["a | b & c = d e + f * g ** -h", "(A|(B&(C=(D (E+(F*(G**(-H))))))))"],
    ["-2 ** 3 ** 2", "(((-'2')**'3')**'2')"],
    ["a > /* */ = b | | c", "(A>=(B||C))"],
    ["a <> b >< c /= d ¬< e \\>> f /== g", "((((((A\\=B)\\=C)\\=D)>=E)<<=F)\\==G)"],
    ["a/* /* nested */ */b'c'(d) (e)", "(((A||B)||c[D]) E)"],
    ["f(,a,,) 1e+3 1e+3x", "((F[,A] '1E+3') ('1E'+'3X'))"],
    ["f(a,, /* more */\n b)", "F[A,B]"],
    ["'1 0a'X '1 0000 0001'b ''x 'a'xy", "((((<1,10> <1,1>) <>) 'a')||XY)"],
    ["'two\nlines'", "'twolines'"],
  ])("%j groups as %s", (source, expected) => {
    expect(grouped(parse(`say ${source}`).body[0].value)).toBe(expected);
  });

  test("keywords are not reserved", () => {
    const { body } = parse("if = 1; end: say = then; do while = 1 to (to); end; constructor");
    expect(body.map(({ kind }) => kind)).toEqual(["assign", "label", "assign", "do", "command"]);
  });

  test("each clause keeps its first line and its text", () => {
    const found = allClauses(parse("/*\n*/ a: If x ,\n  = 1 Then\n Say 'a' /* why */").body);
    expect(found.map(({ line, text }) => `${line} ${text}`)).toEqual(["2 a:", "2 If x , = 1", "4 Say 'a'"]);
  });

  test("what follows a wrong clause is still read", () => {
    const { body } = parse("exit\nit's junk {\ndo i = ; say 1; end\nlater: return");
    expect(body.map(({ kind }) => kind)).toEqual(["exit", "bad", "bad", "label", "return"]);
  });
});

describe("errors", () => {
  test.each([
    ["say 'a", 6, 1],
    ["nop\nsay 'a\nsay 'c'", 6, 2],
    ["nop\n/* /* */\nnop", 6, 2],
    ["select\nwhen a then nop\nsay 2\nend", 7, 3],
    ["select\notherwise\nend", 7, 2],
    ["if a then nop\nnop\nelse nop", 8, 3],
    ["when a then nop", 9, 1],
    ["do i = 1\nend j", 10, 2],
    ["do\nif a then\nend", 10, 3],
    ["say a,\n{", 13, 2],
    ["nop\ndo\nnop", 14, 2],
    ["if a then", 14, 1],
    ["say 'a b'x", 15, 1],
    ["say '12'b", 15, 1],
    ["if a\nsay 1", 18, 2],
    ["call", 19, 1],
    ["drop 'a'", 20, 1],
    ["nop 1", 21, 1],
    ["select a\nwhen 1 then nop\nend", 21, 1],
    ["call on novalue", 25, 1],
    ["parse lower arg a", 25, 1],
    ["do i = 1 to 2 to 3; end", 27, 1],
    ["do while a until b; end", 27, 1],
    [`say '${"a".repeat(251)}'`, 30, 1],
    ["1a = 2", 31, 1],
    ["upper a.", 32, 1],
    ["a == 1", 35, 1],
    ["select\nwhen 1 + then nop\nend", 35, 2],
    ["say f(1", 36, 1],
    ["call f(1, 2)", 37, 1],
    ["parse value a b", 38, 1],
    ["parse arg a + b", 38, 1],
    ["parse arg (a b)", 46, 1],
  ])("%j gives error %i on line %i", (source, number, line) => {
    expect(faults(source)[0]).toMatchObject({ number, line });
  });

  test.each([
    ["characters", 1_048_576, 5, (size) => " ".repeat(size)],
    ["nested blocks", 250, 11, (size) => "do;".repeat(size) + "end;".repeat(size)],
    ["nested parentheses", 100, 39, (size) => `say ${"f(".repeat(size)}1${")".repeat(size)}`],
    ["operators", 500, 39, (size) => `say 1${" a".repeat(size)}`],
    ["prefix operators", 500, 39, (size) => `say ${"-".repeat(size)}1`],
  ])("the limit on %s is %i, and past it comes error %i", (_, limit, number, make) => {
    expect(faults(make(limit))).toEqual([]);
    expect(faults(make(limit + 1))).toMatchObject([{ number }]);
  });

  test("an error keeps the first place that it is given", () => {
    const error = new RexxError(41, "A").at({ file: "a.rexx", line: 3 }).at({ file: "b.rexx", line: 9 });
    expect(error.message).toBe("a.rexx:3: Error 41: Bad arithmetic conversion: A");
  });

  test("random or truncated source gives a tree whose errors have a number and a line", async () => {
    const words = `${clean} if then else when do end select : ; , ( ) /* */ ' "`.split(/ +/);
    const sources = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.array(fc.constantFrom(...words, "\n"), { maxLength: 60, size: "max" }).map((list) => list.join(" ")),
      fc.tuple(fc.nat(clean.length), fc.nat(clean.length)).map(([start, end]) => clean.slice(start % 40, end)),
    );
    await fc.assert(
      fc.asyncProperty(sources, async (source) => {
        const lines = parse(source).lines.length;
        const wrong = faults(source).filter(({ number, line }) => !errorText(number) || line < 1 || line > lines);
        expect(wrong).toEqual([]);
      }),
      trials(6, 1000),
    );
  });
});
