// Chooses the web globals that an exit needs, and adds them to its runtime.
import { existsSync } from "node:fs";
import { ownModule } from "../../common/own-files.ts";
import { webGroups, type GroupName } from "../../exit/web/groups.ts";
import { bundleRuntime } from "./bundle.ts";

const allGroups = (Object.keys(webGroups) as GroupName[]).filter((group) => existsSync(ownModule(`exit/web/${group}`)));

/** Ways to reach a global without writing its name: `self[name]`, `globalThis` as a value, and compiling text. */
const computedAccess = /\bself(\?\.)?\[|(?<!typeof )\bglobalThis\b(?!\??\.[\w$])|\beval\b|(?<![\w$.])Function\(/;

/** A name counts wherever it stands, even in a string: a group that is never used costs only its getters. */
function groupsNamedIn(code: string): GroupName[] {
  return allGroups.filter((group) => new RegExp(`\\b(?:${webGroups[group].join("|")})\\b`).test(code));
}

/** `runtime` is the source of an `install` function. The result gives it a `WebSetup` for `code` as its last argument. */
export async function withWebGlobals(runtime: string, code: string): Promise<string> {
  const scripts = new Map<GroupName, string>();
  let wanted = computedAccess.test(code) ? allGroups : groupsNamedIn(code);
  while (wanted.length > 0) {
    await Promise.all(wanted.map(async (group) => scripts.set(group, await bundleGroup(group))));
    const named = wanted.flatMap((group) => groupsNamedIn(scripts.get(group) ?? ""));
    wanted = allGroups.filter((group) => named.includes(group) && !scripts.has(group));
  }
  const groups = allGroups.flatMap((group) => {
    const script = scripts.get(group);
    // Without its parentheses, V8 compiles a function only when it is first called.
    return script ? `[${JSON.stringify(webGroups[group])}, ${script.trim().slice(1, -1)}]` : [];
  });
  return `((install, groups) => (post, loadModule, callNative) => install(post, loadModule, { groups, callNative }))(${runtime}, [${groups.join(",\n")}])`;
}

async function bundleGroup(group: GroupName): Promise<string> {
  return (await bundleRuntime(`exit/web/${group}`, {})).replace(/\(\)\.install\.bind\(undefined, \{\}\)$/, "");
}
