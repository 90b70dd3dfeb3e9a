// Calls of a COBOL exit 20 ms apart, against starting the same compiled program for each call.
import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { readData } from "../../src/areas/data.ts";
import { loadConfig } from "../../src/config/load.ts";
import { createHost } from "../../src/index.ts";
import { confinementProblem, findProgram } from "../../src/languages/cobol/confine.ts";
import { bundleExit, languageOfBundle, projectFor } from "../../src/languages/index.ts";
import { figure, percentile, ratio, scratch, timeUs } from "../measure.ts";

if (!findProgram("cobc") || (await confinementProblem(false))) {
  console.error("  This needs GnuCOBOL and bubblewrap. `.ci/packages` installs them.");
  process.exit(8);
}

const source = `IDENTIFICATION DIVISION.
PROGRAM-ID. BENCH.
DATA DIVISION.
LINKAGE SECTION.
COPY CMNCXPCR.
PROCEDURE DIVISION USING PCRT.
    IF PCRTORGN = 'SPF' MOVE 'Checked' TO PCRTSHRT END-IF
    GOBACK.
`.replace(/^(?=.)/gm, "       ");

const project = (settings: string) =>
  scratch({ "hllx.yaml": `exits: { PCRE0101: exit.cbl }\n${settings}`, "exit.cbl": source });
const caller = { userid: "WSER58", origin: "SPF" } as const;
const given = { applName: "ACTP", packageDesc: ["Round the interest on late invoices."] };

/** Starts the program and gives it one call, with no host. It does not wait for the process to end. */
async function startedForEach(dir: string): Promise<() => Promise<void>> {
  const config = loadConfig(dir);
  const bundle = await bundleExit(join(dir, "exit.cbl"), config);
  const language = languageOfBundle(bundle);
  const setup = await language.prepare(Promise.resolve(bundle), "PCRE", projectFor(language, config));
  assert("launch" in setup);
  const limits = { cpuMs: 1000, memoryMb: 64, timeZone: "UTC", counted: false };
  const facts = { ...caller, point: "PCRE0101", subsys: "", db2Subsys: "", debug: false };
  const start = { facts, data: readData(config.layouts.PCRE, given), seed: "1".repeat(96), clock: "live" } as const;
  const unused = () => assert.fail("The exit only sets a message.");
  return async () => {
    const started = setup.launch(limits);
    const running = setTimeout(() => started.kill(), 10_000);
    const ending = await started.run({
      start,
      limits,
      now: Date.now,
      ask: unused,
      print: unused,
      warn: unused,
      cover: unused,
    });
    clearTimeout(running);
    started.kill();
    assert.match(JSON.stringify(ending), /"Checked"/);
  };
}

const dir = project("");
const host = await createHost({ dir });
const works = [
  async () => assert.equal((await host.call("PCRE0101", given, caller)).shortMsg, "Checked"),
  await startedForEach(dir),
  await startedForEach(project("cobol: { unconfined: true }")),
].map((work) => ({ work, samples: [] as number[] }));

// Round 0 only warms up.
for (let round = 0; round <= 5; round++) {
  for (const { work, samples } of works) {
    for (let call = 0; call < 30; call++) {
      await sleep(20);
      const us = await timeUs(work);
      if (round > 0) samples.push(us);
    }
  }
}
await host.close();

const [ahead = NaN, confined = NaN, unconfined = NaN] = works.map(({ samples }) => percentile(samples, 0.5));
figure("hllx, calls 20 ms apart", ahead, "µs");
figure("The program started for each call, confined", confined, "µs");
figure("The program started for each call, unconfined", unconfined, "µs");
ratio("hllx against a confined start", ahead / confined, { atMost: 0.5 });
ratio("hllx against an unconfined start", ahead / unconfined, { atMost: 0.5 });
