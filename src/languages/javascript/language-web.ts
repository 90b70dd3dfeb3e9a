// Chooses the web globals that an exit needs, and adds them to its runtime.
import type { Plugin } from "esbuild";
import { ownModule, packageFile } from "../../common/own-files.ts";
import { webGroups, type GroupName } from "../../exit/web/groups.ts";

const allGroups = Object.keys(webGroups) as GroupName[];

/** Ways to reach a global without writing its name: `self[name]`, `globalThis` as a value, and compiling text. */
const computedAccess =
  /\b(self|globalThis)(\?\.)?\[|(?<!typeof )\bglobalThis\b(?!\??\.[\w$])|\beval\b|(?<![\w$.])Function\(/;

/** A name counts wherever it stands, even in a string: a group that is never used costs only its getters. */
function groupsNamedIn(code: string): GroupName[] {
  return allGroups.filter((group) => new RegExp(`\\b(?:${webGroups[group].join("|")})\\b`).test(code));
}

/** `runtime` is the source of an `install` function. The result gives it a `WebSetup` for `code` as its last argument. */
export async function withWebGlobals(runtime: string, code: string): Promise<string> {
  const scripts = new Map<GroupName, string>();
  // The `http` service uses these for bodies that are bytes.
  const forHttp = /\bhttp\b(?!:\/)/.test(code) ? " TextDecoder atob" : "";
  let wanted = computedAccess.test(code) ? allGroups : groupsNamedIn(code + forHttp);
  while (wanted.length > 0) {
    await Promise.all(wanted.map(async (group) => scripts.set(group, await bundleGroup(group))));
    const named = wanted.flatMap((group) => groupsNamedIn(scripts.get(group) ?? ""));
    wanted = allGroups.filter((group) => named.includes(group) && !scripts.has(group));
  }
  const groups = allGroups.flatMap((group) => {
    const script = scripts.get(group);
    return script ? `[${JSON.stringify(webGroups[group])}, ${script}]` : [];
  });
  return `((install, groups) => (...args) => install(...args, groups))(${runtime}, [${groups.join(",\n")}])`;
}

const bundled = new Map<GroupName, Promise<string>>();

function bundleGroup(group: GroupName): Promise<string> {
  let script = bundled.get(group);
  if (!script) {
    bundled.set(group, (script = buildGroup(group)));
    // The cause may be temporary, such as too many open files.
    script.catch(() => bundled.delete(group));
  }
  return script;
}

/** What whatwg-url gets in place of two imports, which would be most of its cost in every call. */
const lighterImports: Record<string, string> = {
  // Its tables are needed only for a host name that is not ASCII.
  tr46: 'for (const name of ["toASCII", "toUnicode"]) exports[name] = (...args) => require("tr46")[name](...args);',
  // Only an HTML page can have a query encoded in anything but UTF-8.
  "@exodus/bytes/encoding.js": "",
};

const lighterUrl: Plugin = {
  name: "lighter-url",
  setup(build) {
    const namespace = "lighter";
    build.onResolve({ filter: /^[^.]/, namespace: "file" }, ({ path, importer, resolveDir }) =>
      path in lighterImports && /[\\/]whatwg-url[\\/]lib[\\/]url-/.test(importer)
        ? { path, namespace, pluginData: resolveDir }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace }, ({ path, pluginData }) => ({
      contents: lighterImports[path],
      resolveDir: pluginData as string,
    }));
  },
};

/** Source of a function that evaluates the group's module. V8 does not compile it until it is called. */
async function buildGroup(group: GroupName): Promise<string> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    entryPoints: [ownModule(`exit/web/${group}`)],
    absWorkingDir: packageFile(""),
    inject: [ownModule("exit/web/no-shared-memory")],
    plugins: group === "url" ? [lighterUrl] : [],
    bundle: true,
    write: false,
    format: "iife",
    globalName: "group",
    // A library's build for browsers expects the very globals that it is here to provide.
    platform: "neutral",
    mainFields: ["module", "main"],
    target: "es2024",
    minifyWhitespace: true,
    legalComments: "none",
    logLevel: "silent",
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  });
  return `function () { "use strict"; ${outputFiles[0]?.text ?? ""} return group; }`;
}
