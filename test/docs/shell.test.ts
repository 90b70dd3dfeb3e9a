// Follows the README and each page of the guide from top to bottom. An example that starts with a file's name is saved,
// a diff is applied, and each command is run. In a `console` example, it must also print what the page shows.
// HLLX_TEST_INSTALL=1 does this in a real shell with a real install, and so includes npm's commands.
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { attach } from "../host/supervisor/inspector/support.ts";
import { hasCobol } from "../support/cobol.ts";
import { writeFiles } from "../support/project.ts";
import { pages } from "./pages.ts";
import { quickTerminal, realTerminal } from "./terminals.ts";

const scratch = process.env.HLLX_TEST_INSTALL && realpathSync(mkdtempSync(join(tmpdir(), "hllx-guide-")));
const terminal = scratch ? realTerminal(scratch) : quickTerminal;
afterAll(() => scratch && rmSync(scratch, { recursive: true, force: true }));

/** The sections that go to a clone. A page otherwise starts in a new project. */
const inClone = [
  "README.md#hllx",
  "docs/guide/writing-exits.md#samples",
  "docs/guide/lifecycle.md#from-the-command-line",
  "docs/guide/rexx.md#porting-to-typescript",
  "docs/guide/cobol.md#testing-and-porting",
];

/** The commands of an example, each with the output that the page shows, if it is of the kind that shows any. */
function commandsIn({ language, code }) {
  if (language === "sh") return code.match(/.+/g).map((line) => ({ line: line.replace(/ +# .*/, "") }));
  if (language !== "console") return [];
  return [...code.matchAll(/^\$ (.*)\n((?:(?!\$).*\n)*)/gm)].map(([, line, shown]) => ({ line, shown }));
}

const withoutTimes = (text) => text.replace(/\d{4}-\d\d-\d\d [\d:]+|(?<=refused|(date|time)Built) +[\d.]+/g, "");

/** Waits until a running program has printed this, and returns the match. */
async function printedBy(running, pattern) {
  const output = () => running.stdout + running.stderr;
  await expect.poll(output, { timeout: 50_000 }).toMatch(pattern);
  return pattern.exec(output())[0];
}

/** Attaches a debugger, which must stop in the exit. If the page names a breakpoint, checks the value there. */
async function debug(running, { prose }) {
  const client = await attach((await printedBy(running, /ws:\S+\n/)).trim());
  await client.start();
  const { file } = await client.paused();
  expect(file).toMatch(/\/exits\/[\w-]+\.ts$/);
  if (prose.includes("breakpoint on line")) {
    const [, line, name, value] = /breakpoint on line (\d+) and continue\. There `(\w+)` is `"(.*?)"`/.exec(prose);
    await client.breakAt(file, Number(line));
    await client.ask("Debugger.resume");
    const stop = await client.paused();
    expect([stop.file, stop.line, await stop.evaluate(name)]).toEqual([file, Number(line), value]);
  }
  client.socket.close();
}

async function follow(page) {
  let cwd, section, serverUrl;
  const saved = new Set();
  const save = (name, text) => (saved.add(name), writeFiles(cwd, { [name]: text }));

  /** Every port is a free one, so that nothing else on this machine is reached. */
  const onFreePorts = (text) =>
    text
      .replace("hllx serve", "$& --port 0")
      .replace("--inspect", "$& --inspect-port 0")
      .replace("HLLX_INSPECT=1", "HLLX_INSPECT=any")
      .replaceAll("http://127.0.0.1:8080", () => serverUrl ?? expect.unreachable("The page has started no server."));

  function applyDiff(code) {
    const [old, fixed] = code.split("\n").map((line) => line.slice(1));
    const read = (name) => readFileSync(join(cwd, name), "utf8");
    const names = [...saved].filter((name) => read(name).includes(old));
    expect(names, code).toHaveLength(1);
    save(names[0], read(names[0]).split(old).join(fixed));
  }

  async function run({ line, shown }) {
    const running = await terminal.start(onFreePorts(line), cwd);
    if (line.startsWith("hllx serve"))
      return void (serverUrl = await printedBy(running, /http:\/\/127\.0\.0\.1:\d+\b/));
    if (/--inspect|HLLX_INSPECT/.test(line)) await debug(running, page);
    const status = await running.ended;
    const { stdout, stderr } = running;
    // A refusal is a fair result. A replay may differ only where the page shows that.
    const warns = (line !== "npm start" && /^\w{8} refused$/m.test(stdout)) || / [1-9] different\./.test(shown ?? "");
    expect(status, `${line}\n${stdout}${stderr}`).toBe(warns ? 4 : 0);
    if (/vitest|npm test/.test(line)) expect(stdout, line).toMatch(/Tests +\d+ passed/);
    else if (shown !== undefined) expect(withoutTimes(stdout), line).toBe(withoutTimes(shown));
  }

  for (const example of page.examples) {
    const { place, language, code } = example;
    const name = /^(?:\/\/|#) ([\w/.-]+\.(?:ts|yaml))\n/.exec(code)?.[1];
    const commands = commandsIn(example);
    if (!name && language !== "diff" && commands.length === 0) continue;
    if (place !== section && inClone.includes(place)) cwd = await terminal.clone();
    cwd ??= await terminal.project();
    section = place;

    if (name) save(name, onFreePorts(code));
    if (language === "diff") applyDiff(code);
    for (const command of commands) {
      if (command.line.startsWith("cd ")) cwd = resolve(cwd, command.line.slice(3));
      else if (terminal.runs(command.line, { language, cwd })) await run(command);
    }
  }
}

// `npm run test:install` runs the commands of installing.md.
const followed = pages.filter(
  ({ name, examples }) =>
    /^README|^docs\/guide\/(?!installing)/.test(name) &&
    (hasCobol || !name.endsWith("cobol.md")) &&
    examples.flatMap((example) => commandsIn(example).map(({ line }) => terminal.runs(line, example))).includes(true),
);

test.each(followed)("the commands of $name do what it says", follow, scratch ? 300_000 : 60_000);
