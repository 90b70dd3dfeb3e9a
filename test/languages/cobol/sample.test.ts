import { cpSync } from "node:fs";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { openHost } from "../../../src/host/host.ts";
import { checkProject } from "../../../src/tools/check/index.ts";
import { examplesIn } from "../../docs/pages.ts";
import { hasCobol } from "../../support/cobol.ts";
import { hllxHere } from "../../support/in-process.ts";
import { folder, root } from "../../support/project.ts";
import { replayTwin } from "../../support/replay-twin.ts";

describe.runIf(hasCobol)("the COBOL guide", () => {
  test("its exit refuses a package without a work request", async () => {
    const [config, exit] = examplesIn("yaml", "cobol").filter(({ place }) =>
      place.endsWith("guide/cobol.md#cobol-exits"),
    );
    const host = testHost({ dir: folder({ "hllx.yaml": config.code, "exits/WORKREQ.cbl": exit.code }) });
    expect(await host.call("PCRE0101", { workChangeRequest: "" })).toRefuse({ shortMsg: "Work request needed" });
    expect(await host.call("PCRE0101")).toProceed({ warnings: [] });
  });

  test("a site's copybook gives warnings until it is imported, and then carries the verdict and its own field", async () => {
    const cards = (text) => text.replace(/^ */gm, "       ") + "\n";
    const cwd = folder({
      "hllx.yaml": "exits: { PCRE0101: SITE.cbl, PCRE0102: SITE.cbl }\ncobol: { copybooks: [copy] }\n",
      "copy/CMNCXPCR": cards(`01 PCRT. 03 PCRTCHNG PIC X. 03 FILLER PIC X.
        03 PCRTOKAY PIC X(3). 03 PCRTCOST PIC S9(5) COMP-3.`),
      "SITE.cbl": cards(`IDENTIFICATION DIVISION. PROGRAM-ID. SITE.
        DATA DIVISION. LINKAGE SECTION. COPY CMNCXPCR.
        PROCEDURE DIVISION USING PCRT.
        MOVE 'NO' TO PCRTOKAY ADD 5 TO PCRTCOST MOVE 'Y' TO PCRTCHNG
        GOBACK.`),
    });
    const hllx = (...args) => hllxHere(args, { cwd });
    const warning = expect.stringMatching(/^copy.CMNCXPCR:2: .*has nothing for PCRTOKAY, PCRTCOST\./);
    expect(await checkProject(cwd)).toMatchObject({ errors: [], warnings: [warning] });
    expect((await hllx("call", "PCRE0101")).stdout).toContain("The change to PCRTOKAY, PCRTCOST is ignored");

    const imported = await hllx("layout", "import", "PCRE", "copy/CMNCXPCR", "--match", "PCRTOKAY=proceed");
    expect(imported.stdout).toContain("cobol.copybooks");
    expect(await checkProject(cwd)).toMatchObject({ errors: [], warnings: [] });
    const result = await testHost({ dir: cwd }).call("PCRE0101", { cost: "-12" });
    expect(result).toRefuse({ data: { cost: "-7" }, warnings: [] });
  });

  test("calls recorded from the sample replay the same in its twin, and show each difference of a wrong one", async () => {
    const cwd = folder();
    cpSync(join(root, "samples/cobol"), cwd, { recursive: true, filter: (path) => !/[\\/](\.hllx|trace)$/.test(path) });
    const host = await openHost({ config: loadConfig(cwd), lazy: true });
    await host.command("HT,Y");
    for (const packageDesc of [
      ["Fix"],
      ["Contact: Night shift"],
      ["Fix"],
      [],
      ["Contact:  Zoë", "Fix"],
      ["Contact: A", "Contact:"],
    ])
      await host.call("PCRE00XM", { packageDesc });
    await host.close();
    const report = await replayTwin(cwd, "exits/contact.ts", 6, ["label + last", "last"]);
    expect(report).toContain('"Contact: Night shift" -> "Night shift"');
  });
});
