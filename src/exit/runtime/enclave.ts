// The only code of ours that lasts from one call of a JavaScript main exit to the next. The rest, ./main.ts and the web
// groups, is evaluated anew for each call, so it may keep any state. Nothing here may pass an object that lasts to a
// function that an exit could have replaced, unless that object is frozen or the baseline holds it.
import { installWeb, type WebSetup } from "../web/install.ts";
import { takeBaseline, type Baseline } from "./baseline.ts";
import { installGlobals } from "./globals.ts";
import type { CallRuntime, createRuntime } from "./main.ts";
import { watchReflection } from "./reflection.ts";
import { shapeOf, type Outline } from "./shape.ts";
import type { Enter, Lifetime, Post } from "./wire.ts";

/** Sets a new context up. It runs none of the exit's code: `loadModule` does that. */
export function install(
  outline: Outline,
  loadRuntime: () => { createRuntime: typeof createRuntime },
  sendToWorker: Post,
  loadModule: () => unknown,
  lifetime: Lifetime,
  web: WebSetup,
): Enter {
  const shape = shapeOf(outline);
  let baseline: Baseline | undefined;
  let runtime: CallRuntime;
  /** A call has arrived, and its exit is still to be run. */
  let pending = false;
  let started = false;
  let loaded = false;
  /** The exit has read the clock or randomness, printed, or asked for something. */
  let hadEffect = false;

  function onEffect(): void {
    if (!started && !hadEffect) sendToWorker("abort", "{}");
    hadEffect = true;
  }

  const post: Post = (kind, json) => {
    onEffect();
    if (started) sendToWorker(kind, json);
  };

  // In every context, so that one which will be restored looks like one which will not.
  watchReflection(
    (object) => baseline?.touch(object),
    (object) => baseline?.spoil(object),
    (object) => baseline?.reparent(object),
  );
  const globals = installGlobals(onEffect);
  const renewWeb = installWeb(web);

  function renew(): void {
    started = loaded = hadEffect = false;
    globals.clock.begin("live");
    runtime = loadRuntime().createRuntime(shape, post, globals, loadModule);
    renewWeb(runtime.web);
    // Clears RegExp.lastMatch and its kin.
    /(?:)/.exec("");
  }

  if (lifetime === "restored") baseline = takeBaseline([globals, post, loadModule]);
  renew();

  // The exit's top level and its function are each called from one place, so its stack traces are always the same.
  return (kind, json) => {
    if (kind === "reply") return runtime.reply(json);
    if (kind === "start") {
      started = pending = true;
      runtime.begin(json);
    } else if (kind !== "run" && started) {
      if (!baseline?.restore()) return false;
      renew();
    }
    if (kind === "restore") return true;
    if (!loaded) {
      loaded = true;
      runtime.load();
      // A top level that could run ahead of its call has its promise jobs run before the exit, even when it did not.
      if (kind === "preload" || (!hadEffect && lifetime !== "shared")) return true;
    }
    const couldPreload = !hadEffect;
    if (!pending) return false;
    pending = false;
    runtime.run();
    return couldPreload;
  };
}
