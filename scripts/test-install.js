// Installs the last commit in each way that docs/guide/installing.md offers, calls an exit through the result,
// and makes a project with its `hllx init`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./dependencies.js";

const scratch = mkdtempSync(join(tmpdir(), "hllx-install-"));

// A user's shell has the machine's own Node, and none of what `npm run` adds.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_")));
env.PATH = env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

const projectFiles = {
  "package.json": '{ "private": true, "type": "module" }',
  "hllx.yaml": "exits:\n  PCRE0101: exit.ts\n",
  "exit.ts": `import { defineExit } from "hllx/exit";
    export default defineExit("PCRE", ({ data }) => ({ shortMsg: "Hello " + data.applName }));`,
  "library.js": `import { createHost } from "hllx";
    const host = await createHost({ dir: "." });
    console.log((await host.call("PCRE0101", { applName: "ACTP" })).shortMsg);
    await host.close();`,
};

function run(cwd, command, args, expectedStatus = 0) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  assert.ifError(error);
  assert.equal(status, expectedStatus, `${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  assert.doesNotMatch(stdout + stderr, /gyp info|ExperimentalWarning/);
  return { stdout: stdout.trim(), stderr };
}

function newProject() {
  const dir = mkdtempSync(join(scratch, "project-"));
  for (const [name, text] of Object.entries(projectFiles)) writeFileSync(join(dir, name), text);
  return dir;
}

function useCommand(dir, hllx) {
  const { stdout } = run(dir, hllx, ["call", "PCRE0101", "--set", "applName=ACTP", "--json"]);
  assert.equal(JSON.parse(stdout).shortMsg, "Hello ACTP");
  run(dir, hllx, ["check"]);
}

function tryNewProject(dir) {
  assert.match(run(dir, "npm", ["test"]).stdout, /2 passed/);
  const { stdout } = run(dir, "npx", ["--no", "hllx", "call", "PCRE0101", "calls/create.yaml", "--json"]);
  assert.equal(JSON.parse(stdout).data.workChangeRequest, "WR-1042");
  run(dir, "npm", ["run", "check"]);
  // What an editor would underline.
  run(dir, "npm", ["exec", "--call", "tsc"]);
}

function installLocally(source) {
  const dir = newProject();
  run(dir, "npm", ["install", "--foreground-scripts", source]);
  useCommand(dir, join(dir, "node_modules/.bin/hllx"));
  assert.equal(run(dir, "npm", ["exec", "--call", "node library.js"]).stdout, "Hello ACTP");

  for (const name of ["hllx.yaml", "exit.ts"]) rmSync(join(dir, name));
  run(dir, "npx", ["--no", "hllx", "init"]);
  tryNewProject(dir);
}

function installGlobally(source) {
  const prefix = mkdtempSync(join(scratch, "global-"));
  mkdirSync(join(prefix, "lib"));
  run(scratch, "npm", ["install", "--foreground-scripts", "--global", "--prefix", prefix, source]);
  useCommand(newProject(), join(prefix, "bin/hllx"));

  const dir = join(mkdtempSync(join(scratch, "init-")), "site exits");
  run(scratch, join(prefix, "bin/hllx"), ["init", dir]);
  // The project must not lean on the hllx that made it.
  rmSync(prefix, { recursive: true });
  tryNewProject(dir);
}

try {
  console.log(`Installing with Node ${run(scratch, "node", ["--version"]).stdout}`);
  const clone = join(scratch, "clone");
  run(scratch, "git", ["clone", "--quiet", root, clone]);
  const tarball = join(clone, run(clone, "npm", ["pack", "--silent"]).stdout);

  for (const source of [tarball, `git+${pathToFileURL(clone)}`]) {
    for (const install of [installLocally, installGlobally]) {
      install(source);
      console.log(`ok  ${install.name} ${source}`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
