import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runRexx } from "../support.ts";
import { caseFiles, describeRun, readCases } from "./case-file.ts";
import { randomFiles } from "./random.ts";
import { hasRegina, runInRegina } from "./regina.ts";

const files = caseFiles().map((name) => ({ name, cases: readCases(name) }));
const all = files.flatMap(({ cases }) => cases);

/** Stands in for the shell, to which Regina gives the cases' commands. */
function command(environment: string, text: string) {
  const [, rc = -3] = (environment === "SYSTEM" && /^exit (\d+)$/.exec(text)) || [];
  return Number(rc);
}

describe.each(files)("$name", ({ name, cases }) => {
  const charset = name === "ebcdic.cases" ? 1047 : "ascii";

  test("each program gives what Regina gave, or what TSO/E would where they differ", async () => {
    for (const { source, line, regina, tso } of cases) {
      const { output, error, result } = await runRexx(`${source}\n`, { charset, command });
      expect.soft(describeRun(output, error, result), `${name}:${line}: ${source}`).toEqual(tso?.gives ?? regina);
    }
  });
});

test.runIf(hasRegina)("Regina still gives the recorded outputs", () => {
  const runs = runInRegina(all.map(({ source }) => source));
  expect(all.map(({ source }, index) => [source, runs[index]])).toEqual(all.map((each) => [each.source, each.regina]));
});

test.each(Object.entries(randomFiles))("%s holds the programs that its seed gives", async (name, generate) => {
  expect(readCases(name).map(({ source }) => source)).toEqual(await generate());
});

test("a case departs from Regina only for a reason that the manual lists, and each reason has a case", () => {
  const page = readFileSync(new URL("../../../../docs/reference/rexx-language.md", import.meta.url), "utf8");
  const [, section] = /^## Where TSO\/E and Regina differ\n([^]*?)^## /m.exec(page);
  const listed = [...section.matchAll(/^\| (.+?) +\|.*\| (?:IBM|Ours) +\|$/gm)].map(([, reason]) => reason);
  const departing = all.filter(({ tso }) => tso);

  expect(new Set(departing.map(({ tso }) => tso.reason))).toEqual(new Set(listed));
  for (const { source, regina, tso } of departing) expect(tso.gives, source).not.toEqual(regina);
});
