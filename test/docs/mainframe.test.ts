import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { listenForCommands } from "../../src/host/operator/listen.ts";
import { hllxHere } from "../support/in-process.ts";
import { hllx, writeFiles } from "../support/project.ts";
import { serverOn } from "../support/server.ts";
import { pages } from "./pages.ts";

const { examples } = pages.find(({ name }) => name === "docs/guide/mainframe.md");
const module = "exits/work-request.ts";
const codeIn = (wanted) => examples.filter(({ language }) => language === wanted).map(({ code }) => code);
const withoutTimes = (text) => text.replace(/\d{4}-\d\d-\d\d [\d:]+|(?<=refused) +[\d.]+/g, "");

test("the guide's commands print what it shows, from the relay to the exit's own refusal", async () => {
  const [config, mainframeConfig] = codeIn("yaml");
  const server = await serverOn({ "hllx.yaml": config, [module]: codeIn("ts")[0] });
  onTestFinished(server.close);
  onTestFinished(await listenForCommands(server.host));
  const cwd = server.dir;
  const onFreePort = (text) => text.replaceAll("http://127.0.0.1:8080", server.url);
  writeFiles(cwd, { "zos/hllx.yaml": onFreePort(mainframeConfig) });
  let printed = "";

  for (const { language, code } of examples) {
    if (language === "diff") {
      const [old, fixed] = code.split("\n").map((line) => line.slice(1));
      for (const name of ["hllx.yaml", module]) {
        writeFiles(cwd, { [name]: readFileSync(join(cwd, name), "utf8").replace(old, () => fixed) });
      }
    }
    if (language !== "console") continue;
    for (const [, line, shown] of onFreePort(code).matchAll(/^\$ hllx (.*)\n((?:[^$].*\n)*)/gm)) {
      const [command, file] = line.split(" > ");
      const run = command.startsWith("relay ") ? hllx : hllxHere;
      ({ stdout: printed } = await run(command.split(" "), { cwd }));
      if (file) writeFiles(cwd, { [file]: printed });
      else expect.soft(withoutTimes(printed), command).toBe(withoutTimes(shown));
    }
  }
  expect(printed).toMatch(/^FREZ00XM refused/);
}, 60_000);
