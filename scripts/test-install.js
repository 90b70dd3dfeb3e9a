// Installs the last commit in each way that docs/guide/installing.md offers, with no install script allowed, and uses
// the result. Each argument picks the rows that have all its words: `npm run test:install -- npm12,node22 clone`.
// `--tarball FILE` installs that file, and does not pack one.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { nodePackage, stop } from "../bin/choose-node.js";
import { root } from "./dependencies.js";

const { values: options, positionals: filters } = parseArgs({
  options: { tarball: { type: "string" } },
  allowPositionals: true,
});

const scratch = mkdtempSync(join(tmpdir(), "hllx-install-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// A user's shell has none of what `npm run` adds.
const userEnv = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_")));
userEnv.NO_COLOR = "1";
userEnv.PATH = userEnv.PATH.split(delimiter)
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

const cobolFiles = {
  "hllx.yaml": "exits:\n  PCRE0101: HELLO.cbl\n",
  "HELLO.cbl": `       IDENTIFICATION DIVISION.
       PROGRAM-ID. HELLO.
       DATA DIVISION.
       LINKAGE SECTION.
           COPY CMNCXPCR.
       PROCEDURE DIVISION USING PCRT.
           MOVE 'Hello ACTP' TO PCRTSHRT
           GOBACK.\n`,
};

const hasCobol = ["cobc", "bwrap"].every((program) => spawnSync(program, ["--version"]).status === 0);

function run(env, cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8", timeout: 600_000 });
  assert.ifError(error);
  assert.equal(status, 0, `${command} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  assert.doesNotMatch(stdout + stderr, /gyp info|ExperimentalWarning/);
  return stdout.trim();
}

/** The folder with the program of a tool such as node22 or pnpm10, which is fetched on first use. */
function toolFolder(tool) {
  const [, name, major] = /^(\D+)(\d+)$/.exec(tool);
  const prefix = join(scratch, tool);
  const spec = `${name === "node" ? nodePackage : name}@${major}`;
  if (!existsSync(prefix)) run(userEnv, scratch, "npm", "install", "--ignore-scripts", "--prefix", prefix, spec);
  return join(prefix, "node_modules/.bin");
}

function clone(dir) {
  run(userEnv, scratch, "git", "clone", "--quiet", root, dir);
  return dir;
}

let packed = options.tarball && resolve(options.tarball);
function tarball() {
  if (packed) return packed;
  const dir = clone(join(scratch, "packed"));
  packed = join(dir, run(userEnv, dir, "npm", "pack", "--silent"));
  return packed;
}

/** What one row works with: its own folder, and a shell that has its Node and package manager. */
function machine(manager, node) {
  const home = mkdtempSync(join(scratch, "row-"));
  const bin = join(home, "global/bin");
  mkdirSync(join(home, "global/lib"), { recursive: true });
  mkdirSync(bin);
  const env = {
    ...userEnv,
    PATH: [bin, toolFolder(manager), toolFolder(node), userEnv.PATH].join(delimiter),
    npm_config_prefix: join(home, "global"),
    npm_config_prefer_offline: "true",
    PNPM_HOME: manager === "pnpm10" ? bin : join(home, "global"),
    // The others run no install script unless they are told to.
    ...(manager === "npm11" && { npm_config_ignore_scripts: "true" }),
  };
  const sh = (...words) => run(env, ...words);
  const pm = manager.replace(/\d+$/, "");
  assert.equal(`node${parseInt(sh(home, "node", "--version").slice(1))}`, node);
  assert.equal(`${pm}${parseInt(sh(home, pm, "--version"))}`, manager);
  return { home, sh, pm, addFlags: manager === "pnpm12" ? ["--ignore-scripts"] : [] };
}

function newFolder({ home }, files) {
  const dir = mkdtempSync(join(home, "project-"));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
  return dir;
}

function useCommand(row, dir, hllx) {
  for (const folder of [dir, ...(hasCobol ? [newFolder(row, cobolFiles)] : [])]) {
    const result = row.sh(folder, hllx, "call", "PCRE0101", "--set", "applName=ACTP", "--json");
    assert.equal(JSON.parse(result).shortMsg, "Hello ACTP");
  }
}

function useNewProject({ sh }, dir, pm) {
  assert.match(sh(dir, pm, "test"), /2 passed/);
  const result = sh(dir, "node_modules/.bin/hllx", "call", "PCRE0101", "calls/create.yaml", "--json");
  assert.equal(JSON.parse(result).data.workChangeRequest, "WR-1042");
  sh(dir, pm, "run", "check");
  // What an editor would underline. pnpm does not link the programs of indirect dependencies.
  if (pm === "npm") sh(dir, "node_modules/.bin/tsc");
}

function inProject(row, ...sources) {
  const { sh, pm, addFlags } = row;
  const dir = newFolder(row, projectFiles);
  sh(dir, pm, "add", ...addFlags, ...sources);
  useCommand(row, dir, join(dir, "node_modules/.bin/hllx"));

  for (const name of ["hllx.yaml", "exit.ts"]) rmSync(join(dir, name));
  sh(dir, "node_modules/.bin/hllx", "init");
  useNewProject(row, dir, pm);

  for (const name of ["hllx.yaml", "exit.ts"]) writeFileSync(join(dir, name), projectFiles[name]);
  assert.equal(sh(dir, "node_modules/.bin/hllx-node", "library.js"), "Hello ACTP");
}

function globally(row, ...sources) {
  const { home, sh, pm, addFlags } = row;
  sh(home, pm, "add", "--global", ...addFlags, ...sources);
  useCommand(row, newFolder(row, projectFiles), "hllx");

  const dir = join(home, "site exits");
  sh(home, "hllx", "init", dir);
  // The project must not depend on the hllx that made it.
  rmSync(join(home, "global"), { recursive: true });
  useNewProject(row, dir, "npm");
}

const gitSource = ({ home }) => ["--allow-git=all", `git+${pathToFileURL(clone(join(home, "origin")))}`];

const ways = {
  local: (row) => inProject(row, tarball()),
  global: (row) => globally(row, tarball()),
  vitest4: (row) => inProject(row, "vitest@4", tarball()),
  git: (row) => inProject(row, ...gitSource(row)),
  "git-global": (row) => globally(row, ...gitSource(row)),
  clone({ home, sh }) {
    const dir = clone(join(home, "clone"));
    assert.match(sh(dir, "npm", "start"), /PCRTVB1/);
    assert.match(sh(dir, "npm", "test", "--", "test/cli/commands/init.test.ts"), /Tests +\d+ passed/);
  },
};

const nodes = ["node20", "node22", "node24", "node26"];
const product = (managers, versions, names) =>
  managers.flatMap((manager) => versions.flatMap((node) => names.map((way) => [manager, node, way])));

const matrix = [
  ...product(["npm11", "npm12", "pnpm10", "pnpm12"], nodes, ["local", "global"]),
  ...product(["npm11", "npm12"], nodes, ["clone"]),
  ...product(["npm11", "npm12"], ["node22"], ["git", "git-global"]),
  ["npm12", "node24", "vitest4"],
  // npm 12 itself needs Node 22.
].filter(([manager, node]) => manager !== "npm12" || node !== "node20");

const picks = (filter, row) => filter.split(",").every((word) => row.includes(word));
const unmatched = filters.find((filter) => !matrix.some((row) => picks(filter, row)));
if (unmatched) stop(`No row has ${unmatched}. The words are: ${[...new Set(matrix.flat())].sort().join(", ")}.`);

if (!hasCobol) console.log("COBOL is not tried: it needs GnuCOBOL and bubblewrap.");
for (const words of matrix.filter((row) => filters.length === 0 || filters.some((filter) => picks(filter, row)))) {
  const [manager, node, way] = words;
  try {
    const row = machine(manager, node);
    ways[way](row);
    rmSync(row.home, { recursive: true });
    console.log(`ok      ${words.join(" ")}`);
  } catch (error) {
    console.log(`FAILED  ${words.join(" ")}\n${error.message}`);
    process.exitCode = 1;
  }
}
