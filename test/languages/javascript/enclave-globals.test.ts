import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { enclaveGlobalNames } from "../../../src/exit/web/groups.ts";
import { enclaveGlobals } from "../../../src/languages/javascript/enclave-globals.ts";
import { folder } from "../../support/project.ts";

test("the types declare exactly the enclave's globals, and need no other library", () => {
  const declared = new Set([...enclaveGlobals.matchAll(/^declare \w+ (\w+)/gm)].map(([, name]) => name));
  expect(declared).toEqual(new Set([...enclaveGlobalNames, "onmessage"]));

  const path = join(folder({ "env.d.ts": enclaveGlobals }), "env.d.ts");
  const program = ts.createProgram([path], { strict: true, lib: ["lib.es2024.d.ts"], types: [] });
  expect(program.getSemanticDiagnostics(program.getSourceFile(path)).map(({ messageText }) => messageText)).toEqual([]);
});
