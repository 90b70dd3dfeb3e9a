import { mkdirSync, readdirSync, statSync, utimesSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { checkCobol } from "../../../src/languages/cobol/check.ts";
import { cobol } from "../../../src/languages/cobol/language.ts";
import { bundleExit, projectFor } from "../../../src/languages/index.ts";
import { startCollecting, takeCollected } from "../../../src/testing/coverage/collect.ts";
import { mergeCoverage } from "../../../src/testing/coverage/merge.ts";
import { hasCobol } from "../../support/cobol.ts";
import { folder, hostOn, writeFiles } from "../../support/project.ts";

const fixed = (...lines) => lines.map((line) => `       ${line}\n`).join("");

/** With no storage, the body starts on line 8. */
function program(body, { storage = [], name = "MAIN", linkage = "COPY CMNCXPCR.", using = "PCRT" } = {}) {
  const head = ["IDENTIFICATION DIVISION.", `PROGRAM-ID. ${name}.`, "DATA DIVISION.", "WORKING-STORAGE SECTION."];
  return fixed(...head, ...storage, "LINKAGE SECTION.", linkage, `PROCEDURE DIVISION USING ${using}.`, ...body);
}

const yaml = "exits: { PCRE0101: exits/main.cbl }\ncobol: { copybooks: [copy], library: [lib] }\n";
const build = (dir) => bundleExit(join(dir, "exits/main.cbl"), loadConfig(dir));
const project = (source, files) => folder({ "hllx.yaml": yaml, "exits/main.cbl": source, ...files });

test.runIf(process.platform === "linux")(
  "without GnuCOBOL, the message says what to install",
  async ({ onTestFinished }) => {
    vi.stubEnv("PATH", folder());
    onTestFinished(() => vi.unstubAllEnvs());
    await expect(build(project(program(["GOBACK."])))).rejects.toThrow(/^exits\/main.cbl: .*apt-get install gnucobol3/);
  },
);

describe.runIf(hasCobol)("building COBOL", () => {
  test("finds copybooks and subprograms, counts their lines, and builds again only after a change", async () => {
    const body = ["IF PCRTUSER = 'NOBODY'", "DISPLAY 'NEVER'", "END-IF", "COPY gr#t OF SYSLIB.", "GOBACK."];
    startCollecting();
    const { host, dir } = await hostOn({
      "hllx.yaml": yaml,
      "exits/main.cbl": program(body, { name: "my-exit" }),
      "copy/Gr#t.cpy": fixed("CALL 'SUB#1' USING PCRT."),
      "lib/sub#1.cob": program(["DISPLAY 'Zoë pays 5 €'", "GOBACK."], { name: "'SUB#1'" }),
    });
    expect(await host.call("PCRE0101", {}, { userid: "ANN" })).toMatchObject({ output: ["Zoë pays 5 €"] });

    const map = await mergeCoverage(takeCollected(), { roots: [dir], wanted: () => true, warn: expect.unreachable });
    const linesOf = (name) => ({ ...map.fileCoverageFor(join(dir, name)).getLineCoverage() });
    expect(["exits/main.cbl", "copy/Gr#t.cpy", "lib/sub#1.cob"].map(linesOf)).toEqual([
      { 8: 1, 9: 0, 12: 1 },
      { 1: 1 },
      { 8: 1, 9: 1 },
    ]);

    const { ino } = statSync((await build(dir)).executable);
    expect(statSync((await build(dir)).executable).ino).toBe(ino);
    writeFiles(dir, { "copy/Gr#t.cpy": fixed("CONTINUE", "MOVE 1 TO NOWHERE.") });
    await expect(build(dir)).rejects.toThrow("copy/Gr#t.cpy:2: 'NOWHERE' is not defined.");
  });

  test("a new build removes those that no process has used for a week", async () => {
    const dir = project(program(["GOBACK."]));
    const first = dirname((await build(dir)).executable);
    const cache = dirname(first);
    for (const [name, days] of Object.entries({ [basename(first)]: 8, old: 8, recent: 6 })) {
      const then = new Date(Date.now() - days * 86_400_000);
      mkdirSync(join(cache, name), { recursive: true });
      utimesSync(join(cache, name), then, then);
    }
    await build(dir);
    writeFiles(dir, { "exits/main.cbl": program(["CONTINUE", "GOBACK."]) });
    const second = dirname((await build(dir)).executable);
    expect(readdirSync(cache).sort()).toEqual([basename(first), basename(second), "recent"].sort());
  });

  test.each([
    [
      "a copybook that is missing",
      ["COPY CMNCXPRC."],
      /^exits\/main.cbl:8: there is no copybook .* Did you mean CMNCXPCR/,
    ],
    ["a path in COPY", ["COPY '../hllx.yaml'."], /^exits\/main.cbl:8: there is no copybook/],
    ["each EXEC", ["EXEC SQL COMMIT END-EXEC", "EXEC CICS RETURN END-EXEC"], /:8: EXEC SQL cannot.*\n.*:9: EXEC CICS/],
    ["a copybook that copies itself", ["COPY SELF."], /^copy\/SELF:1: SELF copies itself/],
    ["a subprogram of another name", ["CALL 'OTHER'."], /^lib\/OTHER:2: OTHER is called as OTHER, so its PROGRAM-ID/],
    ["too many files", Array.from({ length: 500 }, (_, n) => `COPY C${n}.`), /^copy\/C499: .* limit of 500 files/],
    ["too many lines", ["COPY LONG."], /^copy\/LONG: .* over the limit of 500 files or 200,000 lines/],
  ])("refuses %s", async (_, body, message) => {
    const files = { "copy/SELF": fixed("COPY SELF."), "lib/OTHER": program([]), "copy/LONG": "\n".repeat(200_000) };
    for (const [, name] of body.join().matchAll(/COPY (C\d+)/g)) files[`copy/${name}`] = "";
    await expect(build(project(program(body), files))).rejects.toThrow(message);
  });

  test("an exit may declare its record itself, but not use another area's", async () => {
    const linkage = "01 PCRT. 05 FILLER PIC X(3). 05 PCRTUSER PIC X(8).";
    const files = { "hllx.yaml": yaml, "exits/main.cbl": program(["DISPLAY PCRTUSER(1:3)."], { linkage }) };
    const { host, dir } = await hostOn(files);
    expect(await host.call("PCRE0101", {}, { userid: "ANN" })).toMatchObject({ output: ["ANN"] });
    const config = loadConfig(dir);
    await expect(cobol.prepare(build(dir), "FREZ", projectFor(cobol, config))).rejects.toThrow(
      "exits/main.cbl:7: PCRT is the record of PCRE exits, but this exit is at a FREZ point.",
    );
  });

  test("check names each use of what differs or is missing, and nothing else", async () => {
    // Each line that should be reported is given with the start of its message.
    const storage = [
      [
        "01 T PIC X(2) VALUE X'C140'.",
        "X'C140' keeps its bytes, but text is ASCII here, not EBCDIC. If it means text, write 'A '",
      ],
      ["   88 DIGITS VALUE '00' THRU '99'."],
      ["   88 MIXED VALUE 'A' THRU '9'.", "THRU gives a range of text"],
      ["01 N PIC S9(8) COMP."],
      ["01 P POINTER."],
      ["01 PN REDEFINES P PIC S9(8) COMP.", "PN REDEFINES P, and one of them holds a pointer"],
      ["01 H PIC S9(4) COMP-5."],
      ["01 HX REDEFINES H PIC XX.", "HX REDEFINES H, and one of them is COMP-5"],
      ["01 TAB."],
      ["   05 E OCCURS 3 ASCENDING KEY IS K INDEXED BY I.", "ASCENDING orders by text"],
      ["      10 K PIC X."],
      ["01 PGM PIC X(8) VALUE 'SERXMLCC'."],
    ];
    const body = [
      ["IF N > 3 OR T > SPACES OR T = 'A' OR T = X'00' CONTINUE."],
      ["IF K OF E (N + 1) IS NOT LESS THAN T CONTINUE.", "LESS compares text"],
      ["IF PCRTUSER >= 'A' CONTINUE.", ">= compares text"],
      ["IF FUNCTION LENGTH(T) > 1 CONTINUE."],
      ["COMPUTE N = FUNCTION ORD(T).", "FUNCTION ORD depends"],
      ["ADD 4 TO PN.", "PN shares its storage with a pointer"],
      ["SET P UP BY 4.", "SET UP BY moves a pointer"],
      ["SET I UP BY 1."],
      ["CALL PGM.", "SERXMLCC is not available"],
      ["CALL 'ISPLINK'.", "there is no module ISPLINK"],
      ["CALL HX.", "hllx cannot tell which module HX names"],
      ["CALL 'CMNLPOOL'. DISPLAY 'CALL X > Y'."],
    ];
    const code = (rows) => rows.map(([line]) => line);
    const source = program(code(body), { storage: code(storage) });
    const found = checkCobol(await build(project(source)), "1047").filter((each) => each.code === "COBOL_LINT");
    const lineOf = (text) => source.split("\n").indexOf(`       ${text}`) + 1;
    expect(found.sort((one, other) => one.line - other.line).map(({ line, text }) => [line, text])).toEqual(
      [...storage, ...body].flatMap(([line, text]) => (text ? [[lineOf(line), expect.stringContaining(text)]] : [])),
    );
  });
});
