import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleAddressSpace, bundleCommand } from "../../scripts/bundle.js";
import { root } from "../../scripts/dependencies.js";
import { esbuildPlugin as builtAddressSpace } from "./built-address-space.js";

/** Lets the bundle find the rest of hllx in src/, so that no test needs dist/. */
const ownFilesInSource = {
  name: "own-files",
  setup(build) {
    build.onLoad({ filter: /own-files\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path).href)),
      loader: "ts",
    }));
  },
};

/** Vitest's global setup. Tests run the command bundled, as it ships, since that starts in half the time. */
export async function setup(project) {
  // Within node_modules, where it finds the packages that it does not hold.
  const parent = join(root, "node_modules/.cache");
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "hllx-command-"));
  process.env.HLLX_TEST_BUILD = folder;
  // If the address space cannot be bundled, the tests that need it say that it did not start.
  const buildAddressSpace = () => bundleAddressSpace(join(folder, "address-space")).catch(console.warn);
  const build = () =>
    Promise.all([bundleCommand(folder, [ownFilesInSource, builtAddressSpace(folder)]), buildAddressSpace()]).then(
      () => join(folder, "main.js"),
      // A mistake in one file should fail the tests that need that file, and no others.
      (error) => {
        console.warn(`The command runs from source, because it cannot be bundled. ${error.message}`);
        return join(root, "src/cli/main.ts");
      },
    );
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  project.provide("command", await build());
  project.onTestsRerun(async () => project.provide("command", await build()));
  return () => rmSync(folder, { recursive: true, force: true });
}
