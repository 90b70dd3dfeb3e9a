import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { createZmf } from "../../src/exit/zmf.ts";
import { zmfOperations } from "../../src/services/zmf/operations.ts";
import { tables } from "../../src/services/zmf/tables/index.ts";
import { folder, root } from "../support/project.ts";
import { message, zmfOn } from "../services/zmf/support.ts";

function connect() {
  const { zmf, caller } = zmfOn();
  const operations = zmfOperations(() => zmf);
  return createZmf(async (name, ...args) => operations[name].run(args, caller));
}

test("list gives rows, gives none when nothing is found, and throws on any other error", async () => {
  const zmf = connect();
  expect(await zmf.list("PARMS APL LIST")).toHaveLength(4);
  expect(await zmf.list("PARMS APL LIST", { applName: "NONE" })).toEqual([]);
  await expect(zmf.list("PARMS APL LIST", { parms: "X" })).rejects.toMatchObject({ name: "ServiceError", rc: 8 });
});

test("call gives a reply whatever its code", async () => {
  expect(await connect().call("NO SUCH LIST")).toMatchObject({ returnCode: "08", reasonCode: "0001" });
});

test("xml gives the reply's text, and misuse is an error that the exit can catch", async () => {
  const zmf = connect();
  expect(await zmf.xml(message("<request/>"))).toContain("<applName>GENL</applName>");
  for (const misuse of [() => zmf.xml("<a>"), () => zmf.xml(1), () => zmf.call(null)]) {
    await expect(misuse()).rejects.toMatchObject({ name: "ServiceError", rc: 12 });
  }
});

test("a misspelt service, request tag or result tag is a type error, with no Node types at hand", () => {
  const source = `import type { Zmf } from ${JSON.stringify(join(root, "src/exit/zmf.ts"))}; declare const zmf: Zmf;
const names: string[] = (await zmf.list("PARMS APL LIST", { applName: "A" })).map((row) => row.applName);
await zmf.list("PARMS APP LIST");
await zmf.list("PARMS APL LIST", { aplName: "A" });
(await zmf.call("PARMS APL LIST")).results[0].aplDesc;
(await zmf.list("PARMS APL LIST", { includeInResult: ["applDesc"] }))[0].applDesc;
(await zmf.list("PARMS APL LIST", { includeInResult: ["applDesc"] }))[0].applName;
await zmf.list("PARMS APL LIST", { includeInResult: ["aplDesc"] });
await zmf.list("PARMS GBL LIST", { applName: "A" });`;
  const file = join(folder({ "use.mts": source }), "use.mts");
  const settings = { strict: true, target: "es2022", module: "nodenext", lib: ["es2022"], types: [] };
  const program = ts.createProgram([file], ts.convertCompilerOptionsFromJson(settings, root).options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
  const lines = errors
    .filter(({ start }) => start > source.indexOf("\n"))
    .map(({ start }) => source.slice(0, start).split("\n").length);
  expect(lines).toEqual([3, 4, 5, 7, 8, 9]);
});

test("the editor completes every service's name, request tags and result tags", () => {
  const header = `import type { Zmf } from ${JSON.stringify(join(root, "src/exit/zmf.ts"))}; declare const zmf: Zmf;\n`;
  const uses = [...tables.keys()].map((name) => `(await zmf.list("${name}", { }))[0].;\n`);
  const source = `${header}${uses.join("")}zmf.call("");`;
  const file = join(folder({ "use.mts": source }), "use.mts");
  const settings = { strict: true, target: "es2022", module: "nodenext", lib: ["es2022"], types: [] };
  const editor = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(settings, root).options,
    getScriptFileNames: () => [file],
    getScriptVersion: () => "1",
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(ts.sys.readFile(path)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  const offered = (offset) =>
    (editor.getCompletionsAtPosition(file, offset, {})?.entries ?? []).map(({ name }) => name).sort();

  expect(offered(source.length - 3)).toEqual([...tables.keys()].sort());
  for (const { name, request, result } of tables.values()) {
    const at = (mark) => source.indexOf(mark, source.indexOf(`"${name}"`));
    expect(offered(at(" }")), name).toEqual(expect.arrayContaining([...Object.keys(request), "includeInResult"]));
    expect(offered(at(";")), name).toEqual(Object.keys(result).sort());
  }
});
