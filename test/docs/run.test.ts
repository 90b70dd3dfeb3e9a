import { cpSync } from "node:fs";
import { join } from "node:path";
import { transform } from "esbuild";
import { createHost, openPoolReader } from "hllx";
import { testHost } from "hllx/testing";
import { expect, test } from "vitest";
import { folder, root } from "../support/project.ts";
import { examplesIn, fileOf, kindOf } from "./pages.ts";

const ofKind = (kind) => examplesIn("ts").filter((example) => kindOf(example).kind === kind);
const exits = [...ofKind("exit"), ...examplesIn("rexx").filter(({ page }) => page === "docs/guide/rexx.md")];

/** A project in which an example is every exit that its section's hllx.yaml names, or else the one at PCRE0101. */
function projectOf(exit) {
  const config =
    examplesIn("yaml").find(({ place }) => place === exit.place)?.code ?? "exits: { PCRE0101: exits/a.ts }";
  const modules = config
    .match(/exits\/[\w.-]+/g)
    .map((module) => [module, exit.language === "ts" ? fileOf(exit) : exit.code]);
  return folder({ "hllx.yaml": config, ...Object.fromEntries(modules), "execs/A": "", "vendor/execs/A": "" });
}

const needsWorkRequest = (point) => async (host) =>
  expect(await host.call(point, { workChangeRequest: "" })).toRefuse({ shortMsg: "Work request needed" });

/** What each exit must do, by the words around it. */
const behaviours = {
  "README.md#write": needsWorkRequest("PCRE00XM"),
  "docs/guide/writing-exits.md#your-first-exit": needsWorkRequest("PCRE0101"),
  "docs/guide/rexx.md#rexx-exits": needsWorkRequest("PCRE0101"),
  async "docs/guide/mainframe.md#calls-from-a-real-zmf"(host) {
    const result = await host.call("FREZ00XM", { workChangeRequest: "" });
    expect(result).toProceed({ exits: [{ observed: true, outcome: "refused", shortMsg: "Work request needed" }] });
  },
  async "docs/guide/debugging.md#from-a-report-to-a-regression-test"(host) {
    expect(await host.call("PCRE00XM")).toProceed();
    expect(await host.call("PCRE00XM")).toRefuse({ shortMsg: "Request already used" });
  },
  async "docs/guide/writing-exits.md#chains"(host) {
    const result = await host.call("PCRE0101", { packageDesc: ["one"] });
    expect(result).toProceed({ output: ["one"], data: { packageDesc: ["Reviewed", "one"] } });
  },
  async "docs/guide/services.md#zmf"(host) {
    expect(await host.call("PCRE0101")).toHaveRequested("zmf.list", "PARMS APL LIST", { applName: "ACTP" });
  },
  async "docs/guide/services.md#vpool"(host) {
    await host.call("PCRE0101", { workChangeRequest: "WR7" });
    expect(await host.call("PCRE0101", { workChangeRequest: "" })).toProceed({ data: { workChangeRequest: "WR7" } });
    expect(await host.vpool.get("GLOBAL", "Packages")).toBe("2");
  },
  async "docs/guide/services.md#datasets"(host) {
    await host.datasets.allocate("CMN.RULES.FREEZE", { dirBlocks: 1 });
    await host.datasets.write("CMN.RULES.FREEZE(WATCHED)", ["ACTP"]);
    expect(await host.call("FREZ01XM")).toProceed();
    expect(await host.datasets.read("CMN.FREEZE.LOG")).toEqual(["ACTP000001 frozen by TESTER"]);
  },
  async "docs/guide/services.md#http"(host) {
    host.stub("http.request", "GET").returns({ json: { open: false } });
    expect(await host.call("PCRE0101")).toRefuse({ shortMsg: "Ticket is closed" });
  },
  async "docs/guide/services.md#sql"(_host, dir) {
    const tickets = "CREATE TABLE tickets (id, status); INSERT INTO tickets VALUES ('WR1001', 'OPEN')";
    const host = testHost({ dir, databases: { tickets, audit: "CREATE TABLE uses (ticket, userid)" } });
    expect(await host.call("PCRE0101")).toProceed();
    expect(await host.sql.query("audit", "SELECT * FROM uses")).toEqual([{ ticket: "WR1001", userid: "TESTER" }]);
  },
};

test.each(exits)("the exit in $place does what its page says", async (exit) => {
  expect(Object.keys(behaviours)).toContain(exit.place);
  const dir = projectOf(exit);
  await behaviours[exit.place](testHost({ dir }), dir);
});

/** Runs an example in this process, with `scope` in place of its imports. */
async function run(example, scope) {
  const { code } = await transform(fileOf(example).replace(/^ *import .*/gm, ""), { loader: "ts" });
  const AsyncFunction = run.constructor;
  await AsyncFunction(...Object.keys(scope), code)(...Object.values(scope));
}

// A page that shows an exit in TypeScript tests that one. The others test the demo site.
test.each(ofKind("test"))("the test in $place passes", async (example) => {
  const exit = ofKind("exit").find(({ page }) => page === example.page);
  const dir = exit ? projectOf(exit) : root;
  const bodies = [];
  await run(example, {
    expect,
    test: (_title, body) => bodies.push(body),
    testHost: (options) => testHost({ dir, ...options }),
  });
  expect(bodies).toHaveLength(1);
  await bodies[0]();
});

test("the programs call an exit of the demo site, and read what it left in the pool", async () => {
  const dir = folder();
  for (const name of ["hllx.yaml", "exits", "samples"]) cpSync(join(root, name), join(dir, name), { recursive: true });
  const printed = [];
  const readsPool = ({ code }) => Number(code.includes("openPoolReader"));
  for (const program of ofKind("program").sort((a, b) => readsPool(a) - readsPool(b))) {
    await run(program, {
      createHost: (options) => createHost({ ...options, dir }),
      openPoolReader: (options) => openPoolReader({ ...options, dir }),
      console: { log: (first) => printed.push(first) },
    });
  }
  expect(printed).toEqual(["proceed", "WR1001"]);
});
