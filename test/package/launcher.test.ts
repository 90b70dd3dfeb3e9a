import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { packageFile } from "../../src/common/own-files.ts";

const { optionalDependencies } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));

const scratch = mkdtempSync(join(tmpdir(), "hllx-launcher-"));
afterAll(() => rmSync(scratch, { recursive: true }));

/** An installed hllx with the real bin/, whose command is `main`. */
function install(main, { bundledNode = "24.21.0" } = {}) {
  const root = join(mkdtempSync(join(scratch, "project-")), "node_modules/hllx");
  const write = (name, text) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  };
  cpSync(packageFile("bin"), join(root, "bin"), { recursive: true });
  write("package.json", '{ "type": "module" }');
  write("dist/cli/main.js", `import { readFileSync } from "node:fs"; ${main}`);
  if (bundledNode) {
    for (const name of Object.keys(optionalDependencies)) {
      write(`../${name}/package.json`, JSON.stringify({ version: bundledNode, bin: { node: "node" } }));
      symlinkSync(process.execPath, join(root, "..", name, "node"));
    }
  }
  return { hllx: join(root, "bin/hllx.js"), hllxNode: join(root, "bin/hllx-node.js") };
}

/** Node options under which this Node reports another version. They are not passed on to a restarted process. */
function posingAs(version, { execve = false } = {}) {
  const pose = `Object.defineProperty(process.versions, "node", { value: "${version}" });
    process.execPath = "/old/node"; ${execve ? "" : "delete process.execve;"}`;
  return ["--import", `data:text/javascript,${encodeURIComponent(pose)}`];
}

const run = (args, input = "") => spawnSync(process.execPath, args, { encoding: "utf8", input });

async function start(main, args = []) {
  const wrapper = spawn(process.execPath, [...posingAs("20.1.0"), install(main).hllx, ...args]);
  await once(wrapper.stdout, "data");
  return wrapper;
}

describe("on an old Node with no suitable bundled one", () => {
  test.each([
    ["20.1.0", false],
    ["24.14.1", false],
    ["22.1.0", "24.4.0"],
  ])("Node %s says what to install, with status 12 and no stack (bundled: %s)", (version, bundledNode) => {
    const { status, stderr } = run([...posingAs(version), install("", { bundledNode }).hllx]);
    expect(status).toBe(12);
    expect(stderr).toMatch(/^hllx needs Node 24\.15 .*\nInstall Node 24 from .*\n$/);
    expect(stderr).toContain(`This is Node ${version},`);
  });
});

describe("on an old Node with a bundled one", () => {
  test("hllx-node runs a script on it, with the environment unchanged", () => {
    const script = "console.log(process.versions.node, process.env.HLLX_WRAPPED); process.exitCode = 3";
    const { status, stdout } = run([...posingAs("20.1.0"), install("").hllxNode, "--eval", script]);
    expect([status, stripVTControlCharacters(stdout)]).toEqual([3, `${process.versions.node} undefined\n`]);
  });

  test.each([false, true])("the command keeps its arguments, streams and status (execve: %s)", (execve) => {
    const { hllx } = install(`
      console.log(JSON.stringify([process.versions.node, process.argv.slice(2), readFileSync(0, "utf8")]));
      console.error("refused");
      process.emitWarning("SQLite is experimental", "ExperimentalWarning");
      process.exitCode = 4;`);
    const { status, stdout, stderr } = run(
      [...posingAs(execve ? "24.4.0" : "22.14.0", { execve }), hllx, "a b", "--json"],
      "input",
    );
    expect(JSON.parse(stdout)).toEqual([process.versions.node, ["a b", "--json"], "input"]);
    expect({ status, stderr }).toEqual({ status: 4, stderr: "refused\n" });
  });

  test("a signal reaches the command's handler", async () => {
    const wrapper = await start(
      `process.on("SIGINT", () => process.exit(7)); setTimeout(() => {}, 9e4); console.log()`,
    );
    wrapper.kill("SIGINT");
    expect(await once(wrapper, "close")).toEqual([7, null]);
  });

  test("a signal that ends the command ends the wrapper the same way", async () => {
    const wrapper = await start("setTimeout(() => {}, 9e4); console.log()");
    wrapper.kill("SIGTERM");
    expect(await once(wrapper, "close")).toEqual([null, "SIGTERM"]);
  });

  const block = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 9e4)";
  test.each([
    ["a command whose thread is blocked", block, []],
    ["a call that is blocked on standard input", block, ["call", "PCRE0101", "-"]],
    ["a call that waits for its exit", "setTimeout(() => {}, 9e4)", ["call", "PCRE0101"]],
  ])("%s does not outlive a killed wrapper", async (_what, wait, args) => {
    const wrapper = await start(`console.log(); ${wait}`, args);
    wrapper.kill("SIGKILL");
    // The command shares the wrapper's output streams, so "close" waits for it too.
    expect(await once(wrapper, "close")).toEqual([null, "SIGKILL"]);
  });
});
