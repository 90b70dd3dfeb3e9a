import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { ownProcessOptions } from "../../../src/common/own-process.ts";
import { readExit } from "../../../src/host/supervisor/process-exit.ts";
import { checkProject } from "../../../src/tools/check/index.ts";
import { unixTest } from "../../support/platform.ts";
import { folder, hostOn } from "../../support/project.ts";

function setLoaderPath(path) {
  vi.stubEnv("LD_LIBRARY_PATH", path);
  onTestFinished(() => void vi.unstubAllEnvs());
}

const { header, sharedObjects } = process.report.getReport();
const library = sharedObjects.find((path) => basename(path).startsWith("libstdc++.so"));

test.runIf(header.glibcVersionRuntime && library)(
  "an older libstdc++ is explained by a call and by check",
  async () => {
    // To the loader, a copy without this version's name is GCC 11's.
    const older = readFileSync(library, "latin1").replaceAll("GLIBCXX_3.4.30", "GLIBCXX_3.4.XX");
    setLoaderPath(folder({ "libstdc++.so.6": Buffer.from(older, "latin1") }));
    const explained = expect.stringMatching(/libstdc\+\+ is too old.*GLIBCXX_3\.4\.30.*LD_LIBRARY_PATH/);
    const { host, dir } = await hostOn({ "hllx.yaml": "exits: { PCRE0101: a.rexx }", "a.rexx": "/* REXX */ nop" });

    expect((await host.call("PCRE0101")).failure).toMatchObject({
      code: "ADDRESS_SPACE_UNAVAILABLE",
      message: explained,
    });
    // One process was started ahead, and the call may have started another.
    expect(readFileSync(join(dir, "trace/HLLXMSG"), "utf8").match(/HLXA001E/g).length).toBeLessThanOrEqual(2);
    expect((await checkProject(dir)).errors).toEqual([explained]);
  },
);

unixTest("no entry of the loader's path names the child's working folder", () => {
  setLoaderPath(":/opt/gcc/lib::lib:$ORIGIN/../lib:");
  expect(ownProcessOptions().env.LD_LIBRARY_PATH).toBe(`/opt/gcc/lib:${process.cwd()}/lib:$ORIGIN/../lib`);
});

test.each([
  ["Error: /lib64/libc.so.6: version `GLIBC_2.34' not found (required by a.node)", /glibc is too old.*GLIBC_2\.34/],
  ["Error: No native build was found for platform=darwin arch=x64 runtime=node abi=137", /no binary.*darwin arch=x64/],
])("%s is explained", (stderr, cause) => {
  const exit = readExit({ status: null, signal: "SIGKILL", stderr });
  expect(exit).toMatchObject({ cause: expect.stringMatching(cause), cannotLoad: true });
});

test.each([
  ["win32", 1, true],
  ["win32", 0xffff_ffff, true],
  ["win32", 134, false],
  ["win32", 0xc000_0005, false],
  ["linux", 1, false],
])("on %s, whether status %i is a kill from outside is %s", (platform, status, killed) => {
  expect(readExit({ status, signal: null, stderr: "" }, platform).killed).toBe(killed);
});
