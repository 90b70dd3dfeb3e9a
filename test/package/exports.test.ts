// Whatever was released must work for ever: add to these lists, and never take from them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { packageFile } from "../../src/common/own-files.ts";

const released = {
  ".": `createHost openPoolReader HllxError
    Area CallOptions CallResult Failure FailureCode HllxErrorCode Host HostOptions InputData InputFor Origin Outcome
    PlainData PoolReader PoolReaderOptions ResultFor ExitOutcome`,
  "./exit": `defineExit
    Allocation Area Block Chain DataSetInfo DataSets Exit ExitCall ExitData ExitFunction Http HttpMethod HttpOptions
    HttpResponse Origin ServiceError SiteFields Sql SqlRow SqlTransaction SqlValue VariablePool Verdict Zmf
    HmacOptions Secrets Settings`,
  "./coverage": "default",
  "./testing": `testHost
    CommandAnswer ExitMatchers ExpectedResult HttpAnswer OperationName ServiceName ServiceRequest SiteData Stub
    FunctionName FunctionRequest FunctionResult Life LifeResult TestRunOptions
    StubFunction TestCallOptions TestHost TestHostOptions TestResult Time`,
};

const { "./package.json": _, ...entryPoints } = JSON.parse(readFileSync(packageFile("package.json"), "utf8")).exports;
const sourceOf = (entry) => packageFile(entryPoints[entry].default.replace(/^\.\/dist\/(.*)\.js$/, "src/$1.ts"));

// Following only the files that pass names on is far quicker than reading the whole program.
const files = new Set(Object.keys(entryPoints).map(sourceOf));
for (const file of files) {
  const source = readFileSync(file, "utf8");
  if (!/^export (?:type )?\{/m.test(source)) continue;
  for (const [, path] of source.matchAll(/ from "(\.[^"]+)"/g)) files.add(join(file, "..", path));
}
const options = { module: ts.ModuleKind.NodeNext, noResolve: true, noLib: true, types: [] };
const program = ts.createProgram([...files], options);
const checker = program.getTypeChecker();

test("the package has the entry points that were released", () => {
  expect(Object.keys(entryPoints).sort()).toEqual(Object.keys(released).sort());
});

test.each(Object.keys(released))("%s exports what was released and no more, each with its TSDoc", (entry) => {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(sourceOf(entry))));
  expect(exported.map(({ name }) => name).sort()).toEqual(released[entry].split(/\s+/).sort());
  const declared = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const bare = exported.filter((symbol) => declared(symbol).getDocumentationComment(checker).length === 0);
  expect(bare.map(({ name }) => name)).toEqual([]);
});
