// The runtime of a REXX exit that has INTERPRET. It is separate so that other exits do not load the compiler.
import type { Enter, Post } from "../../../exit/runtime/wire.ts";
import { interpreter } from "../compile/index.ts";
import { install as installPlain, type RexxModule, type RexxSettings } from "./main.ts";

export function install(settings: RexxSettings, post: Post, loadModule: () => RexxModule): Enter {
  return installPlain({ ...settings, interpreter }, post, loadModule);
}
