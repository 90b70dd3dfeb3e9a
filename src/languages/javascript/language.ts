// TypeScript and JavaScript.
import { runsAsSubroutine } from "../../areas/points.ts";
import { userFieldsOf } from "../../areas/user-fields.ts";
import type { Outline } from "../../exit/runtime/shape.ts";
import type { Language } from "../language.ts";
import { scriptFile } from "./bundle-imports.ts";
import { bundleOwnModule, bundleRuntime, bundleScript } from "./bundle.ts";
import { withWebGlobals } from "./language-web.ts";

export const javascript = {
  name: "javascript",
  fileNames: scriptFile,
  hasTopLevel: true,
  build: bundleScript,

  async prepare(bundle, area, { layouts }) {
    const { fields, chains } = layouts[area];
    const layoutJson = JSON.stringify({ fields, chains }, (key, value: unknown) =>
      (key === "about" || key === "published") && typeof value === "string" ? undefined : value,
    );
    const userFields = Object.entries(userFieldsOf(layouts[area])).map(
      ([name, { length, readOnly }]) => [name, { name, length, readOnly }] as const,
    );
    const userFieldsJson = JSON.stringify(Object.fromEntries(userFields));
    const outline: Outline = { area, chainNames: Object.keys(chains), layoutJson, userFieldsJson };
    const [enclave, main, { code }] = await Promise.all([
      bundleRuntime("exit/runtime/enclave", outline),
      bundleOwnModule("exit/runtime/main"),
      bundle,
    ]);
    const runtime = await withWebGlobals(`${enclave}.bind(undefined, ${main})`, code);
    return { runtime, subroutine: runsAsSubroutine(area), stateless: false };
  },

  check: async (...args) => (await import("./check.ts")).checkScripts(...args),
  declaredArea: async (path, { dir }) => (await import("./type-check.ts")).declaredArea(dir, path),
  coverageMapper: async (bundle) => (await import("./coverage.ts")).coverageMapper(bundle),
} as const satisfies Language;
