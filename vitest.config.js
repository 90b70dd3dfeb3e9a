import { globSync, readFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { vitePlugin as builtAddressSpace } from "./test/support/built-address-space.js";
import { hasCobol } from "./test/support/cobol.ts";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const allTests = "{test,exits,samples}/**/*.test.ts";
// A sample's tests are written as a user's would be, so they do not skip themselves.
const unrunnable = hasCobol ? [] : ["samples/cobol/**"];

// Long runs of the whole system. `npm test` leaves them to `npm run test:long`.
const long = [
  "test/soak.test.ts",
  "test/packages/packages.test.ts",
  "test/trace/view/page.test.ts",
  "test/testing/watch.test.ts",
  "test/testing/coverage/index.test.ts",
];

// A new worker for each file costs more than most files do, so they share. Those that replace modules, count this
// process's children or turn coverage on cannot.
const needsOwnWorker = /vi\.(mock|doMock|resetModules)\(|addressSpaces|burntMs|startCollecting/;
const isolated = globSync(allTests, { cwd: pathOf(".") })
  .filter((name) => needsOwnWorker.test(readFileSync(pathOf(name), "utf8")))
  .map((name) => name.replaceAll("\\", "/"));

// With no times from an earlier run, vitest starts large files first. These start other programs and are slow for
// their size, so one that came last would leave the other cores idle.
const slow = /vitest\.mjs|ownCluster|Replayer|"check"|checkProject|typescript-native/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    // Files that share workers stay together, since a change of project starts a new worker.
    const rank = ({ project, moduleId }) =>
      project.name !== "shared" ? 0 : slow.test(readFileSync(moduleId, "utf8")) ? 1 : 2;
    const ranks = new Map(files.map((file) => [file, rank(file)]));
    return (await super.sort(files)).sort((a, b) => ranks.get(a) - ranks.get(b));
  }
}

const project = (test) => ({
  plugins: [builtAddressSpace],
  resolve: {
    alias: [
      { find: /^hllx$/, replacement: pathOf("src/index.ts") },
      { find: /^hllx\/(\w+)$/, replacement: pathOf("src/$1/index.ts") },
    ],
  },
  test: {
    // Workers, and every Node that a test starts, share compiled code. This is the folder that the command uses.
    env: { NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE ?? join(tmpdir(), "node-compile-cache") },
    // Tests often wait for a time limit or a server, and one more worker uses that time. A project does not inherit this.
    maxWorkers: availableParallelism() + 1,
    // Little code in a worker runs long enough to repay V8's slowest compiler, and most of its objects die young.
    execArgv: ["--no-turbofan", "--min-semi-space-size=64", "--max-semi-space-size=64"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    ...test,
  },
  extends: false,
});

export default defineConfig({
  test: {
    globalSetup: ["test/support/build-command.ts", "test/support/say-skipped.ts"],
    sequence: { sequencer: SlowFirst },
    projects: [
      project({ name: "shared", include: [allTests], exclude: [...isolated, ...long, ...unrunnable], isolate: false }),
      project({ name: "isolated", include: isolated }),
      project({ name: "long", include: long }),
    ],
  },
});
