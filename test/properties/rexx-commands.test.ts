import * as fc from "fast-check";
import { expect, test } from "vitest";
import { readParameters } from "../../src/languages/rexx/commands/dsnrexx/host-variables.ts";
import { SqlError } from "../../src/languages/rexx/commands/dsnrexx/sqlca.ts";
import { AllocationError, readOperands } from "../../src/languages/rexx/commands/keywords.ts";
import { withoutStrayBytes } from "../../src/languages/rexx/host/stray-bytes.ts";
import { trials } from "../support/trials.ts";
import { damagedBytes, damagedText, unlessRefused } from "./support.ts";

test("damaged operands of a TSO command give only known keywords, or are refused", async () => {
  const known = "FILE() DATASET() SPACE() SHR REUSE";
  const good = "FI(A) DA('X.Y(Z)') SPACE(1, 2) SHR,REU";
  expect([...readOperands(good, known).keys()]).toEqual(["FILE", "DATASET", "SPACE", "SHR", "REUSE"]);
  const property = fc.asyncProperty(damagedText(good, [..." ,()'\t\x1b😀", "S", "__proto__"]), async (text) => {
    const operands = await unlessRefused(() => readOperands(text, known), AllocationError);
    for (const name of operands?.keys() ?? []) expect(known.split(/\W+/)).toContain(name);
  });
  await fc.assert(property, trials(1, 100));
});

test("a damaged USING clause gives only the values of variables, or is refused", async () => {
  const variables = new Map(
    Object.entries({ A: "1", N: "-1", "S.1": "x", "D.SQLD": "1", "D.1.SQLDATA": "x", "D.1.SQLTYPE": "449" }),
  );
  const goods = [":a, :s.a INDICATOR :n, :s.a :a", "DESCRIPTOR :d"];
  expect(goods.map((good) => readParameters(good, variables))).toEqual([[1, null, "x"], ["x"]]);
  const clauses = fc.oneof(...goods.map((good) => damagedText(good, [..." :,.\x1b😀", "DESCRIPTOR"])));
  const property = fc.asyncProperty(clauses, async (clause) => {
    const values = await unlessRefused(() => readParameters(clause, variables), SqlError);
    for (const value of values ?? []) expect([1, -1, 449, "x", null]).toContain(value);
  });
  await fc.assert(property, trials(1, 100));
});

test("stray bytes in REXX source are replaced in place, and nothing else changes", async () => {
  const good = Buffer.from("/* REXX \x81 /* \xff */ */\nsay '/* \xe9' -- a\n/* \x9d */ exit\n", "latin1");
  const property = fc.property(damagedBytes(good), (bytes) => {
    const cleaned = withoutStrayBytes(Buffer.from(bytes));
    expect(cleaned).toHaveLength(bytes.length);
    const changed = bytes.filter((byte, at) => cleaned[at] !== byte);
    expect(changed.toString("latin1")).not.toMatch(/[\n -~]/);
  });
  await fc.assert(property, trials(1, 100));
});
