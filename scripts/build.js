// Makes dist/ a mirror of src/, since the host finds its own modules by their relative paths.
// `node scripts/build.js FOLDER` builds into another folder.
import { execFileSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { chooseNode } from "../bin/choose-node.js";
import { installWhatIsMissing, root } from "./dependencies.js";

installWhatIsMissing();
const elsewhere = process.argv[2];
const dist = elsewhere ? resolve(elsewhere) : join(root, "dist");
if (!elsewhere) rmSync(dist, { recursive: true, force: true });
execFileSync(chooseNode(), ["node_modules/typescript/bin/tsc", "--project", "tsconfig.build.json", "--outDir", dist], {
  cwd: root,
  stdio: "inherit",
});

const isCompilerInput = (path) => /(?<!\.d)\.ts$|tsconfig\.json$/.test(path);
cpSync(join(root, "src"), dist, { recursive: true, filter: (path) => !isCompilerInput(path) });

// Not imported above, because esbuild may only just have been installed.
const { bundleAddressSpace, bundleCommand } = await import("./bundle.js");
await bundleCommand(join(dist, "cli"));
await bundleAddressSpace(join(dist, "address-space"));
