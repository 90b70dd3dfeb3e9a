// Two ways to run a command line of the manual. Each gives a clone and a new project to run it in.
import { spawn } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { exampleFiles } from "../../src/cli/commands/init/template.ts";
import { hllxHere } from "../support/in-process.ts";
import { commandFile, folder, root, writeFiles } from "../support/project.ts";

const plain = { FORCE_COLOR: undefined, NO_COLOR: "1" };

/** A running program. `stdout` and `stderr` grow until `ended` gives its status. */
function start(program, args, options) {
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  const running = { stdout: "", stderr: "", ended: new Promise((done) => child.on("close", done)) };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (running[name] += text));
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(options.detached ? -child.pid : child.pid);
    await running.ended;
  });
  return running;
}

const finished = (stdout = "", status = 0) => ({ stdout, stderr: "", ended: Promise.resolve(status) });

function writeProject(dir) {
  const config = {
    test: { testTimeout: 60_000, server: { deps: { external: ["src/testing"] } } },
    resolve: { alias: { "hllx/testing": join(root, "src/testing/index.ts") } },
    cacheDir: "cache",
  };
  writeFiles(dir, { ...exampleFiles, "vitest.config.mjs": `export default ${JSON.stringify(config)};` });
  symlinkSync(join(root, "node_modules"), join(dir, "node_modules"), "junction");
  return dir;
}

/** Installs nothing and needs no shell. Most commands run in this process. */
export const quickTerminal = {
  /** Leaves out npm's commands, and vitest except where a page follows it to its output. */
  runs: (line, { language }) => /^(npx )?hllx |^mkdir /.test(line) || language === "console",
  clone() {
    const dir = join(folder(), "hllx");
    const filter = (path) => !/[\\/](\.hllx|trace)$/.test(path);
    for (const name of ["hllx.yaml", "exits", "samples"]) {
      cpSync(join(root, name), join(dir, name), { recursive: true, filter });
    }
    return dir;
  },
  project: () => writeProject(folder()),
  async start(line, cwd) {
    const [command, outputFile] = line.replace(/^npx /, "").split(" > ");
    const [program, ...args] = command.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^["']|["']$/g, ""));
    const node = (script) => start(process.execPath, [script, ...args], { cwd, env: { ...process.env, ...plain } });
    if (program === "vitest") return node(join(root, "node_modules/vitest/vitest.mjs"));

    let running = finished();
    if (program === "mkdir") mkdirSync(join(cwd, args[0]));
    else if (args[0] === "init") writeProject(resolve(cwd, args[1]));
    else if (/^hllx (check|relay|serve)| --inspect/.test(command)) running = node(commandFile);
    else running = await hllxHere(args, { cwd }).then(({ stdout, status }) => finished(stdout, status));
    if (!outputFile) return running;
    const status = await running.ended;
    writeFileSync(join(cwd, outputFile), running.stdout);
    return { ...finished("", status), stderr: running.stderr };
  },
};

/** Does as a user does: a real shell, a clone of the last commit, and the package that `hllx init` installs. */
export function realTerminal(scratch) {
  // A user's shell has the machine's own Node, and nothing that npm or vitest adds.
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|HLLX_|NODE_ENV)/.test(name))),
    ...plain,
    PATH: process.env.PATH.split(delimiter)
      .filter((path) => !path.includes("node_modules"))
      .join(delimiter),
    // npx must never fetch a command that is missing.
    npm_config_yes: "false",
  };
  const shell = (line, cwd) => start("sh", ["-c", line.replace(/^hllx /, "npx hllx ")], { cwd, env, detached: true });
  async function run(line, cwd) {
    const running = shell(line, cwd);
    if ((await running.ended) !== 0) throw new Error(`${line} failed:\n${running.stdout}${running.stderr}`);
  }

  const [cloneDir, installed] = [join(scratch, "hllx"), join(scratch, "installed")];
  let cloning, installing;
  const clone = () => (cloning ??= run(`git clone --quiet . '${cloneDir}'`, root).then(() => cloneDir));
  return {
    // That one is the suite to which this file belongs.
    runs: (line, { cwd }) => !(line === "npm test" && cwd === cloneDir),
    clone,
    async project() {
      await (installing ??= run("hllx init ../installed", await clone()));
      const dir = folder();
      cpSync(installed, dir, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
      symlinkSync(join(installed, "node_modules"), join(dir, "node_modules"));
      return dir;
    },
    start: shell,
  };
}
