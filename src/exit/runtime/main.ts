// The code that the address space runs in each new enclave of a JavaScript exit, before any of the exit's own.
import { createDataSets } from "../datasets.ts";
import type { Ask } from "../ask.ts";
import { createHttp } from "../http.ts";
import { createSecrets } from "../secrets.ts";
import { createSql } from "../sql.ts";
import { createVariablePool } from "../vpool.ts";
import { installWeb, type WebSetup } from "../web/install.ts";
import type { WebRuntime } from "../web/runtime.ts";
import { createZmf } from "../zmf.ts";
import { DataArea } from "./area.ts";
import { Fault } from "./fault.ts";
import { show } from "./format.ts";
import { warmUpText, dummyExit } from "./warm-up.ts";
import { serve, type RunExit } from "./serve.ts";
import { shapeOf, type Outline } from "./shape.ts";
import type { Enter, Post, Send } from "./wire.ts";

type ExitFunction = (call: object) => unknown;

/** Sets the enclave up. `loadModule` runs the exit's top-level code, so it is not called until a call arrives. */
export function install(outline: Outline, sendToWorker: Post, loadModule: () => unknown, web: WebSetup): Enter {
  const shape = shapeOf(outline);

  function prepare(ask: Ask, send: Send, runtime: WebRuntime): RunExit {
    installWeb(web, runtime);
    const services = {
      zmf: createZmf(ask),
      vpool: createVariablePool(ask),
      http: createHttp(ask),
      datasets: createDataSets(ask),
      sql: createSql(ask),
      secrets: createSecrets(ask),
    };
    let exit: ExitFunction | undefined;
    let warnedOfLateChange = false;

    function warnOfLateChange(): void {
      if (warnedOfLateChange) return;
      warnedOfLateChange = true;
      const message = "data was changed after its call had returned, so the change is lost. Is an await missing?";
      send("warning", [message, new Error().stack ?? ""]);
    }

    return async (start) => {
      warnedOfLateChange = false;
      const area = new DataArea(shape, start.data, warnOfLateChange);
      const run = start.warmUp ? dummyExit(shape) : (exit ??= exitOf(loadModule(), shape.area));
      if (start.loadOnly) return {};
      const { point, userid, origin, subsys, db2Subsys, debug } = start.facts;
      const { data } = area;
      const settings = deepFreeze(start.settings ?? {});
      const verdict = await run({ point, userid, origin, subsys, db2Subsys, debug, data, settings, ...services });
      requirePlain(verdict);
      return { verdict, data: area.returned() };
    };
  }

  return serve(sendToWorker, prepare, () => warmUpText(shape));
}

function deepFreeze<T>(value: T): T {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

function exitOf(exports: unknown, area: string): ExitFunction {
  const { default: byDefault, __esModule } = (exports ?? {}) as { default?: unknown; __esModule?: boolean };
  // A CommonJS module's exit is its exports themselves.
  const exported = byDefault ?? (__esModule ? undefined : exports);
  if (typeof exported === "function") return exported as ExitFunction;
  const exit = exported as { area?: unknown; run?: unknown } | undefined;
  if (typeof exit?.run !== "function") {
    throw new Fault("BAD_MODULE", `the module has no exit. Write: export default defineExit("${area}", …)`);
  }
  if (exit.area !== area) {
    throw new Fault("BAD_MODULE", `this exit is defined for ${String(exit.area)}, but the point belongs to ${area}.`);
  }
  return exit.run as ExitFunction;
}

/** As JSON, an Error, a function or a Map would look like an empty verdict, and so let the function proceed. */
function requirePlain(verdict: unknown): void {
  if (verdict === undefined || verdict === null) return;
  const kind = Object.prototype.toString.call(verdict).slice("[object ".length, -1);
  if (kind !== "Object") {
    const advice = kind === "Error" ? "Throw it, or return" : "Return nothing, or";
    const found = show(verdict, [{}]).slice(0, 100);
    throw new Fault("BAD_RESULT", `the exit returned ${found}. ${advice} an object such as { proceed: false }.`);
  }
  if (typeof (verdict as { proceed?: unknown }).proceed === "function") {
    throw new Fault("BAD_RESULT", "proceed should be true or false, not a function. Call it.");
  }
}
