import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { errorText } from "../../../../src/languages/rexx/errors.ts";
import { hostOn, root } from "../../../support/project.ts";
import { runRexx } from "../support.ts";
import * as damaged from "./damaged.ts";
import { sample } from "./random.ts";

/** Damage can make a loop endless. That is valid REXX, which only an enclave's limits can stop. */
const mayLoop = (source: string) => /\bdo\b[^]*\bend\b|\bsignal\b[^]*:|:[^]*\bsignal\b/i.test(source);

test.each(Object.entries(damaged))("%s source ends well, or with a REXX error and its place", async (_, arbitrary) => {
  const sources = (await sample(arbitrary, 300)).filter((source) => !mayLoop(source));
  let errors = 0;
  for (const source of sources) {
    const { error } = await runRexx(source);
    if (!error) continue;
    errors++;
    expect(error.message, source).toContain(`test.rexx:${error.line}: Error ${error.number}: `);
    expect(error.line, source).toBeLessThanOrEqual(source.split(/\r\n?|\n/).length);
    expect(["", errorText(49)], source).not.toContain(errorText(error.number));
  }
  expect(errors).toBeGreaterThan(sources.length / 20);
});

test("in a real enclave, damaged files fail as REXX errors, and the host carries on", async () => {
  const exit = readFileSync(join(root, "bench/rexx/exit.rexx"), "utf8");
  const cutAfter = (text: string) => exit.slice(0, exit.indexOf(text) + text.length);
  const noise = await sample(fc.string({ minLength: 200, maxLength: 200 }), 2);
  const sources = [cutAfter("/* Package"), cutAfter("'HR"), cutAfter("callOrigin <>"), ...noise];
  const points = ["PCRE0001", "PCRE0101", "PCRE0002", "PCRE0102", "PCRE0003"];
  const { host } = await hostOn({
    "hllx.yaml": `exits: { PCRE00XM: good.rexx, ${points.map((point) => `${point}: ${point}.rexx`).join(", ")} }`,
    "good.rexx": "say 'well'",
    ...Object.fromEntries(points.map((point, index) => [`${point}.rexx`, sources[index]])),
  });

  for (const point of points) {
    const { failure } = await host.call(point, {});
    expect(failure?.code, point).toBe("REXX_ERROR");
    expect(failure.message).toMatch(new RegExp(`^${point}\\.rexx:\\d+: Error \\d+: `));
  }
  expect((await host.call("PCRE00XM", {})).output).toEqual(["well"]);
});
