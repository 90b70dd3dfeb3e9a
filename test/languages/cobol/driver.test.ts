import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createHost } from "hllx";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { hasCobol } from "../../support/cobol.ts";
import { writeFiles } from "../../support/project.ts";

/** One program for every case, chosen by the user id, so that it is compiled once. */
const source = `IDENTIFICATION DIVISION.
PROGRAM-ID. CASES.
ENVIRONMENT DIVISION.
INPUT-OUTPUT SECTION.
FILE-CONTROL.
    SELECT RULES ASSIGN TO UT-S-INDD FILE STATUS FS.
    SELECT BARE ASSIGN TO NODD.
DATA DIVISION.
FILE SECTION.
FD RULES.
01 RULE PIC X(80).
FD BARE.
01 BARE-RECORD PIC X(80).
WORKING-STORAGE SECTION.
01 FS PIC XX.
01 HEAP PIC S9(9) COMP VALUE 0.
01 BYTES PIC S9(9) COMP.
01 FC PIC X(12).
01 P POINTER.
01 P-BYTES REDEFINES P PIC X(8).
01 Q POINTER.
01 N PIC 9(3) VALUE 4.
01 TABLE-OF-3. 05 CELL PIC X OCCURS 3.
01 CMNLPOOL PIC X(8) VALUE 'CMNLPOOL'.
01 VERB PIC X(4).
01 MSG PIC X(128).
01 CTX PIC S9(8) COMP VALUE 0.
01 POOL PIC X(8) VALUE 'GLOBAL'.
01 VAR PIC X(16) VALUE 'Colour'.
01 ZONED-LENGTH PIC S9(4) VALUE +256.
01 HALFWORD PIC S9(4) COMP VALUE 9.
01 VAL PIC X(256).
01 DYN. 05 PIC S9(4) COMP VALUE 60. 05 DYN-TEXT PIC X(60).
01 REQUEST PIC X(300).
01 REPLY PIC X(4000).
LINKAGE SECTION.
COPY CMNCXPCR.
01 WIDE PIC X(88).
PROCEDURE DIVISION USING PCRT.
    MOVE 'YES' TO PCRTCHNG
    MOVE LENGTH OF PCRTVB1 TO BYTES
    SET ADDRESS OF PCRTVB1 TO PCRTVB1P
    EVALUATE PCRTUSER
    WHEN 'REFUSE'
      DISPLAY PCRTFUNC ' ' WITH NO ADVANCING
      DISPLAY PCRTORGN ' ' PCRTXNAM
      DISPLAY PCRTPDSC UPON SYSERR
      MOVE 'NO' TO PCRTGO
      MOVE 'Not today' TO PCRTSHRT
      STOP RUN
    WHEN 'RC'
      MOVE 8 TO RETURN-CODE
    WHEN 'NOFLAG'
      MOVE 'NO' TO PCRTCHNG
      MOVE 'X' TO PCRTPDSC PCRT-PACKAGE-ID
    WHEN 'RELINK'
      SET Q TO PTR-NEXT-PCRTVB1
      MOVE PCRTPDSC TO PCRT-PACKAGE-TITLE
      CALL 'CEEGTST' USING HEAP BYTES P FC
      SET ADDRESS OF PCRTVB1 TO P
      MOVE 'New' TO PCRTPDSC
      SET PTR-NEXT-PCRTVB1 TO Q
      SET PCRTVB1P TO ADDRESS OF PCRTVB1
    WHEN 'HEAP'
      CALL 'CEEGTST' USING HEAP BYTES P FC
      CALL 'CEEFRST' USING P FC
      IF FC = LOW-VALUES DISPLAY 'FREED' END-IF
      CALL 'CEEFRST' USING P FC
      IF FC(1:4) = X'0003032A' DISPLAY 'CEE0810' END-IF
    WHEN 'WILD'
      MOVE 'AAAAAAAA' TO P-BYTES
      SET ADDRESS OF PCRTVB1 TO P
      MOVE 'WILD' TO PCRTPDSC
    WHEN 'DANGLING'
      SET PTR-NEXT-PCRTVB1 TO ADDRESS OF REPLY
    WHEN 'CIRCLE'
      SET PTR-NEXT-PCRTVB1 TO PCRTVB1P
    WHEN 'SHORT'
      MOVE 76 TO BYTES
      CALL 'CEEGTST' USING HEAP BYTES PCRTVB1P OMITTED
    WHEN 'OVERRUN'
      ALLOCATE 80 CHARACTERS RETURNING P
      SET ADDRESS OF WIDE TO P
      MOVE SPACES TO WIDE
    WHEN 'LONG'
      PERFORM 50000 TIMES
        CALL 'CEEGTST' USING HEAP BYTES PTR-NEXT-PCRTVB1 FC
        SET ADDRESS OF PCRTVB1 TO PTR-NEXT-PCRTVB1
      END-PERFORM
    WHEN 'COPY'
      CALL 'CEEGTST' USING HEAP BYTES ADDRESS OF WIDE FC
    WHEN 'SPIN'
      PERFORM UNTIL N = 0 MOVE 1 TO N END-PERFORM
    WHEN 'INDEX'
      MOVE 'X' TO CELL(N)
    WHEN 'USAGE'
      CALL CMNLPOOL USING VERB
    WHEN 'NODD'
      OPEN INPUT BARE
    WHEN 'POOL'
      MOVE 'DEF' TO VERB
      CALL CMNLPOOL USING VERB MSG CTX POOL VAR ZONED-LENGTH
      CALL CMNLPOOL USING VERB MSG CTX POOL VAR HALFWORD
      IF RETURN-CODE = 4 AND HALFWORD = 256 DISPLAY MSG END-IF
      MOVE 'PUT' TO VERB MOVE 'Blue' TO VAL
      CALL CMNLPOOL USING VERB MSG CTX POOL VAR VAL
      MOVE 'GET' TO VERB MOVE ALL '?' TO VAL
      CALL CMNLPOOL USING VERB MSG CTX POOL VAR VAL
      DISPLAY VAL
    WHEN 'XML'
      STRING '<service name="SITE"><scope name="SERVICE">'
        '<message name="LIST"><request/></message></scope>'
        '</service>' DELIMITED SIZE INTO REQUEST
      SET P TO ADDRESS OF REQUEST
      MOVE 300 TO HEAP MOVE 4000 TO BYTES
      CALL 'SERXMLAC' USING HEAP P BYTES ADDRESS OF REPLY
      DISPLAY REPLY
      MOVE 10 TO BYTES
      CALL 'SERXMLAC' USING HEAP REQUEST BYTES REPLY
    WHEN 'READ'
      STRING 'ALLOC FI(INDD) SHR DA(' DELIMITED SIZE
        PCRTPDSC DELIMITED SPACE ')' DELIMITED SIZE INTO DYN-TEXT
      CALL 'BPXWDYN' USING DYN
      OPEN INPUT RULES
      PERFORM UNTIL FS NOT = '00'
        READ RULES AT END DISPLAY 'END' NOT AT END DISPLAY RULE
        END-READ
      END-PERFORM
      DISPLAY FS
      CLOSE RULES
      OPEN OUTPUT RULES
      DISPLAY FS
      MOVE 0 TO RETURN-CODE
    END-EVALUATE
    GOBACK.
`.replace(/^(?=.)/gm, "       ");

const files = {
  "hllx.yaml": `zmf: { site: site.yaml }
exits:
  PCRE0101: { module: cases.cbl, limits: { cpuMs: 300 }, allow: { datasets: [CMN.RULES] } }
`,
  "site.yaml": `SITE SERVICE LIST: [{ siteName: LONDON }]
datasets:
  CMN.RULES: { text: "Première\\nSecond" }
  CMN.PRIVATE: { text: Hidden }
`,
  "cases.cbl": source,
};

const placeOf = (text) => `cases.cbl:${source.split("\n").findIndex((line) => line.includes(text)) + 1}: `;

describe.runIf(hasCobol)("a COBOL exit", () => {
  let dir, host;
  beforeAll(async () => {
    dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
    writeFiles(dir, files);
    host = await createHost({ dir });
  }, 60_000);
  afterAll(async () => {
    await host.close();
    rmSync(dir, { recursive: true, force: true });
  });
  const call = (userid, packageDesc = ["One"]) => host.call("PCRE0101", { packageDesc }, { userid, origin: "SPF" });

  test("refuses with its message, also after STOP RUN, and DISPLAY goes to the output", async () => {
    const output = ["PCRE0101 SPF CASES", "One"];
    expect(await call("REFUSE")).toMatchObject({ outcome: "refused", shortMsg: "Not today", output });
  });

  test("changes nothing without the flag, and nothing that is read-only", async () => {
    const { data, warnings } = await call("NOFLAG");
    expect(data).toMatchObject({ packageId: "", packageDesc: [{ text: "One" }] });
    expect(warnings.join("\n")).toMatch(/packageId is read-only.*\n.*PCRTVB1 was changed, but PCRTCHNG is not YES/);
  });

  test("replaces a block with one from CEEGTST, and characters outside Latin-1 come back", async () => {
    const { data } = await call("RELINK", ["Łódź 5 € 😀", "Two", "¤"]);
    expect(data.packageTitle).toBe("Łódź 5 € 😀");
    expect(data.packageDesc).toEqual([{ text: "New" }, { text: "Two" }, { text: "¤" }]);
  });

  test("keeps any characters in a block that it only moves, and fails rather than store a lost one", async () => {
    const kanji = String.fromCharCode(...Array.from({ length: 40 }, (_, at) => 0x4e00 + at));
    expect((await call("RELINK", ["One", kanji])).data.packageDesc).toEqual([{ text: "New" }, { text: kanji }]);
    expect((await call("RELINK", [kanji])).failure.message).toMatch(/PCRT-PACKAGE-TITLE .* character that was lost/);
  });

  test("frees storage once", async () => {
    expect((await call("HEAP")).output).toEqual(["FREED", "CEE0810"]);
  });

  test.each([
    ["RC", "NONZERO_EXIT", "GOBACK", "RETURN-CODE 8"],
    ["WILD", "COBOL_ERROR", "MOVE 'WILD'", "an address that is not its own"],
    ["DANGLING", "BAD_DATA", "GOBACK", "PTR-NEXT-PCRTVB1 of block 1 was not NULL"],
    ["CIRCLE", "BAD_DATA", "GOBACK", "runs in a circle"],
    ["SHORT", "BAD_DATA", "PCRTVB1P OMITTED", "too small for PCRTVB1, which has 80 bytes"],
    ["OVERRUN", "COBOL_ERROR", "ALLOCATE 80", "past the end of the 80 bytes"],
    ["LONG", "BAD_DATA", "GOBACK", "more than 50,000 blocks"],
    ["COPY", "COBOL_ERROR", "ADDRESS OF WIDE FC", "Pass a POINTER"],
    ["SPIN", "CPU_LIMIT", "UNTIL N = 0", "CPU"],
    ["INDEX", "COBOL_ERROR", "CELL(N)", "subscript of 'CELL' out of bounds: 4"],
    ["USAGE", "COBOL_ERROR", "CALL CMNLPOOL", "CMNLPOOL takes"],
    ["NODD", "COBOL_ERROR", "OPEN INPUT BARE", "status = 35"],
  ])("%s fails with %s, at its line", async (userid, code, statement, words) => {
    const { failure } = await call(userid);
    expect(failure).toMatchObject({ code, message: expect.stringContaining(words) });
    expect(failure.message.match(/cases\.cbl:\d+: /g)).toEqual([placeOf(statement)]);
  });

  test("calls CMNLPOOL with a length in either usage", async () => {
    const output = [expect.stringContaining("already defined, with length 256"), "Blue"];
    expect(await call("POOL")).toMatchObject({ outcome: "proceed", output });
  });

  test("calls SERXMLAC, and is told when the reply does not fit", async () => {
    const { output, warnings, failure } = await call("XML");
    expect(output.join("")).toContain("<siteName>LONDON</siteName>");
    expect(warnings).toEqual([expect.stringContaining("was cut to the 10 of its area")]);
    expect(failure.message).toContain("RETURN-CODE 12");
  });

  test("reads a data set that is granted, and no other, and cannot write", async () => {
    expect((await call("READ", ["CMN.RULES"])).output).toEqual(["Première", "Second", "END", "10", "37"]);
    const denied = await call("READ", ["CMN.PRIVATE"]);
    expect(denied.output).toEqual(["35", "37"]);
    expect(denied.warnings[0]).toContain("CMN.PRIVATE");
  });
});
