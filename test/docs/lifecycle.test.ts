import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hllxHere } from "../support/in-process.ts";
import { folder, root } from "../support/project.ts";
import { examplesIn } from "./pages.ts";

const withoutClock = (text) => text.replace(/^((?:date|time)Built +)\d+$/gm, "$1");

test("the guide's commands take a package to the baseline, and print what it shows", async () => {
  const cwd = folder();
  cpSync(join(root, "samples/lifecycle"), cwd, { recursive: true, filter: (path) => !path.endsWith(".hllx") });
  const sessions = examplesIn("console").filter(({ page }) => page === "docs/guide/lifecycle.md");
  const commands = sessions.flatMap(({ code }) => [...code.matchAll(/^\$ hllx (.*)\n((?:(?!\$).*\n)*)/gm)]);
  const statuses = [];
  for (const [, command, shown] of commands) {
    const { status, stdout } = await hllxHere(command.replaceAll("'", "").split(" "), { cwd });
    expect(withoutClock(stdout), command).toBe(withoutClock(shown));
    if (status !== 0) statuses.push(`${command}: ${status}`);
  }
  expect(statuses).toEqual(["package freeze ACTP000001: 4"]);
});
