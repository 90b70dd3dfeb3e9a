import { once } from "node:events";
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  mkdtempSync,
  realpathSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createHost } from "hllx";
import { testHost } from "hllx/testing";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { readPoint } from "../../../src/areas/points.ts";
import { silentLog } from "../../../src/common/log.ts";
import { loadConfig } from "../../../src/config/load.ts";
import { Dispatcher, noTracer } from "../../../src/host/dispatch/dispatcher.ts";
import { ExitTable } from "../../../src/host/dispatch/exit-table.ts";
import { Supervisor } from "../../../src/host/supervisor/supervisor.ts";
import { outerContext } from "../../../src/services/service.ts";
import { confinementProblem, findProgram, runConfined } from "../../../src/languages/cobol/confine.ts";
import { hasCobol } from "../../support/cobol.ts";
import { hllxHere } from "../../support/in-process.ts";
import { folder, hllx, writeFiles } from "../../support/project.ts";

/** One program for every case, chosen by the user id, so that it is compiled once. */
const source = `IDENTIFICATION DIVISION.
PROGRAM-ID. CASES.
DATA DIVISION.
WORKING-STORAGE SECTION.
01 CALLS PIC 9 VALUE 0.
01 ANSWER PIC S9(9) COMP-5.
01 BLOCK-AT POINTER.
LINKAGE SECTION.
COPY CMNCXPCR.
PROCEDURE DIVISION USING PCRT.
    ADD 1 TO CALLS
    DISPLAY 'CALL ' CALLS
    EVALUATE PCRTUSER
    WHEN 'LOOP'
      PERFORM UNTIL CALLS = 0 MOVE 1 TO CALLS END-PERFORM
    WHEN 'SLEEP'
      CALL 'C$SLEEP' USING 60
    WHEN 'GROW'
      PERFORM 100 TIMES
        ALLOCATE 1000000 CHARACTERS RETURNING BLOCK-AT
      END-PERFORM
    WHEN 'CHATTY'
      PERFORM 20001 TIMES DISPLAY 'LINE' END-PERFORM
    WHEN 'CLOCK'
      DISPLAY FUNCTION CURRENT-DATE ' ' FUNCTION RANDOM
    END-EVALUATE
    GOBACK.
`.replace(/^(?=.)/gm, "       ");

const config = `exits:
  PCRE0101: cases.cbl
  PCRE0001: { module: cases.cbl, limits: { cpuMs: 100, wallMs: 5000, memoryMb: 16 } }
  PCRE0102: { module: cases.cbl, limits: { wallMs: 200 } }
timeZone: Asia/Tokyo
`;

describe.runIf(hasCobol)("the process of a COBOL exit", () => {
  let dir, host;
  beforeAll(async () => {
    dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
    writeFiles(dir, { "hllx.yaml": config, "cases.cbl": source });
    host = await createHost({ dir });
  });
  afterAll(async () => {
    await host.close();
    rmSync(dir, { recursive: true, force: true });
  });

  const call = (userid, point = "PCRE0101", on = host) => on.call(point, {}, { userid, origin: "SPF" });

  /** The processes that run this project's compiled program, or confine it. */
  function processes() {
    return readdirSync("/proc").filter((name) => {
      try {
        return /^\d+$/.test(name) && readFileSync(`/proc/${name}/cmdline`, "utf8").includes(dir);
      } catch {
        return false;
      }
    });
  }

  test("ends with its host, whether that is closed or only ends", async () => {
    const own = await createHost({ dir });
    await call("WSER58", "PCRE0101", own);
    // bubblewrap and the program, waiting for the next call.
    await expect.poll(processes).toHaveLength(2);
    const waiting = processes();
    await own.close();
    // A zombie would still be listed.
    expect(waiting.filter((id) => existsSync(`/proc/${id}`))).toEqual([]);

    const { status, stdout } = await hllx(["call", "PCRE0101", "--user", "WSER58"], { cwd: dir });
    expect([status, stdout]).toEqual([0, expect.stringContaining("CALL 1")]);
    await expect.poll(processes).toEqual([]);
  });

  test("is stopped by a DETACH that cannot wait for it", async () => {
    const supervisor = new Supervisor({ workers: 1, timeZone: "UTC", log: silentLog });
    const table = new ExitTable(loadConfig(dir));
    await table.loadAll();
    const dispatcher = new Dispatcher({ table, supervisor, operations: {}, tracer: noTracer, log: silentLog });
    const calling = dispatcher.call(readPoint("PCRE0101"), {}, outerContext({ userid: "SLEEP", origin: "SPF" }));
    await expect.poll(processes).not.toEqual([]);
    await supervisor.halt({ force: true });
    expect((await calling).failure.message).toBe("cases.cbl: HLLX was detached before the exit could end.");
    await expect.poll(processes).toEqual([]);
  });

  test("is new for each call, also for calls at the same time", async () => {
    const results = [await call("A"), ...(await Promise.all([call("B"), call("C"), call("D")]))];
    expect(results.map(({ outcome, output }) => [outcome, ...output])).toEqual(Array(4).fill(["proceed", "CALL 1"]));
  });

  test.each([
    ["LOOP", "PCRE0001", "CPU_LIMIT", /^cases.cbl:15: the exit used more than its 100 ms of CPU time/],
    ["GROW", "PCRE0001", "MEMORY_LIMIT", /^cases.cbl:20: the exit used more than its 16 MB of memory/],
    ["SLEEP", "PCRE0102", "WALL_LIMIT", /^cases.cbl: the exit did not end within 200 ms/],
  ])("%s at %s fails with %s", async (userid, point, code, message) => {
    expect((await call(userid, point)).failure).toMatchObject({ code, message: expect.stringMatching(message) });
    expect((await call("WSER58")).outcome).toBe("proceed");
  });

  test("loses only the output that is past the limit", async () => {
    const { outcome, output, warnings } = await call("CHATTY");
    expect([outcome, output.length]).toEqual(["proceed", 20_000]);
    expect(warnings).toEqual([expect.stringContaining("The output passed its limit of 20,000 lines")]);
  });

  test("reads the test kit's clock, in the project's time zone", async () => {
    const kit = await testHost({ dir, now: "2024-02-29T03:04:05.670Z" });
    expect((await call("CLOCK", "PCRE0101", kit)).output[1]).toMatch(/^2024022912040567\+0900 /);
  });

  test("gets the same time and random numbers in a replay", async () => {
    await host.command("HT,ON");
    const { trace } = await call("CLOCK");
    await host.command("HT,OFF");
    const { status, stdout } = await hllxHere(["trace", "replay", trace, "--json"], { cwd: dir });
    expect(status).toBe(0);
    expect(stdout).toMatch(/"same": ?true/);
  });
});

describe.runIf(hasCobol)("confinement", () => {
  const shell = realpathSync("/bin/bash");
  const options = { unconfined: false, read: [shell], cpuMs: 5000, memoryMb: 64, wallMs: 20_000 };
  const run = (script, more = {}) => runConfined([shell, "--norc", "-c", script], { ...options, ...more });

  test("hides files that were not granted, and the host's environment", async () => {
    const dir = folder({ "secret.txt": "hidden\n" });
    const script = `read line <${dir}/secret.txt; echo "[$line$HOME]"; echo x >${dir}/new.txt`;
    expect((await run(script)).stdout).toBe("[]\n");
    expect((await run(script, { read: [shell, dir] })).stdout).toBe("[hidden]\n");
    expect(existsSync(join(dir, "new.txt"))).toBe(false);
    await run(script, { unconfined: true });
    expect(existsSync(join(dir, "new.txt"))).toBe(true);
  });

  test("cannot reach a server of the host", async () => {
    const server = createServer((socket) => socket.end("reached\n"));
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const script = `read line </dev/tcp/127.0.0.1/${server.address().port}; echo "[$line]"`;
    expect((await run(script)).stdout).toBe("[]\n");
    expect((await run(script, { unconfined: true })).stdout).toBe("[reached]\n");
  });

  test("keeps an exit to one process", async () => {
    expect((await run("(echo child); :")).stdout).toBe("child\n");
    expect((await run("(echo child); :", { alone: true })).stdout).toBe("");
  });

  test("ends a command, and all that it started, at its time limit", async () => {
    const end = await run("(while :; do :; done); :", { wallMs: 100, cpuMs: 600_000 });
    expect(end).toMatchObject({ timedOut: true, signal: "SIGKILL" });
  });

  test("is required, unless hllx.yaml says otherwise", async () => {
    const dir = folder({ "hllx.yaml": config, "cases.cbl": source });
    const bin = join(dir, "bin");
    mkdirSync(bin);
    for (const name of ["prlimit", "cobc"]) symlinkSync(findProgram(name), join(bin, name));
    vi.stubEnv("PATH", bin);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect(hllxHere(["call", "PCRE0101", "--user", "WSER58"], { cwd: dir })).rejects.toThrow(
      /cases.cbl: .*apt-get install bubblewrap.*set cobol.unconfined to true/,
    );
    expect(await confinementProblem(true)).toBeUndefined();

    writeFiles(bin, { bwrap: "#!/bin/sh\necho 'bwrap: No permissions to create new namespace' >&2; exit 1" });
    chmodSync(join(bin, "bwrap"), 0o755);
    vi.stubEnv("PATH", bin);
    expect(await confinementProblem(false)).toMatch(/cannot confine .*No permissions to create new namespace/);
  });
});
