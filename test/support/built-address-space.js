// Tests start hundreds of address spaces, so they start the bundled one, which ships and which loads sooner.
// These plugins give it to the one module that starts them. build-command.ts makes it.
import { readFileSync } from "node:fs";

const starter = /src[\\/]host[\\/]supervisor[\\/]child\.ts$/;
const ownFilesImport = /^import \{ isFromSource, ownScript \} .*$/m;

/** `folder` is an expression. */
function redirect(source, folder) {
  if (!ownFilesImport.test(source)) throw new Error("child.ts has changed its imports. Update built-address-space.js.");
  const ownScript = `(name) => ${folder} + "/" + name + ".cjs"`;
  return source.replace(ownFilesImport, () => `const isFromSource = false, ownScript = ${ownScript};`);
}

/** vitest keeps transformed modules for later runs, so the folder's name must not be in them. */
export const vitePlugin = {
  name: "built-address-space",
  enforce: "pre",
  transform: (source, path) =>
    starter.test(path) ? { code: redirect(source, "process.env.HLLX_TEST_BUILD"), map: null } : undefined,
};

export const esbuildPlugin = (folder) => ({
  name: "built-address-space",
  setup(build) {
    build.onLoad({ filter: starter }, ({ path }) => ({
      contents: redirect(readFileSync(path, "utf8"), JSON.stringify(folder)),
      loader: "ts",
    }));
  },
});
