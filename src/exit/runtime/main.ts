// The runtime of a JavaScript exit. ./enclave.ts evaluates it anew, with all its imports, for each call of a main exit.
import { createDataSets } from "../datasets.ts";
import type { Ask } from "../ask.ts";
import { createHttp } from "../http.ts";
import { createSecrets } from "../secrets.ts";
import { createSql } from "../sql.ts";
import { createVariablePool } from "../vpool.ts";
import { createZmf } from "../zmf.ts";
import { createArea } from "./area.ts";
import { Fault } from "./fault.ts";
import { show } from "./format.ts";
import type { Globals } from "./globals.ts";
import { serve, type RunExit, type Server } from "./serve.ts";
import type { Shape } from "./shape.ts";
import type { Post, Send } from "./wire.ts";

type ExitFunction = (call: object) => unknown;

export interface CallRuntime extends Server {
  /** Runs the module's top level. If that throws, `run` fails. */
  load: () => void;
}

export function createRuntime(shape: Shape, post: Post, globals: Globals, loadModule: () => unknown): CallRuntime {
  let exit: ExitFunction | undefined;
  let loadError: unknown;

  function load(): void {
    try {
      exit = exitOf(loadModule(), shape.area);
    } catch (error) {
      loadError = error;
    }
  }

  function prepare(ask: Ask, send: Send): RunExit {
    const services = {
      zmf: createZmf(ask),
      vpool: createVariablePool(ask),
      http: createHttp(ask),
      datasets: createDataSets(ask),
      sql: createSql(ask),
      secrets: createSecrets(ask),
    };
    let warnedOfLateChange = false;

    function warnOfLateChange(): void {
      if (warnedOfLateChange) return;
      warnedOfLateChange = true;
      const message = "data was changed after its call had returned, so the change is lost. Is an await missing?";
      send("warning", [message, new Error().stack ?? ""]);
    }

    return async (start) => {
      warnedOfLateChange = false;
      const area = createArea(shape, start.data, warnOfLateChange);
      if (!exit) throw loadError;
      if (start.loadOnly) return {};
      const { point, userid, origin, subsys, db2Subsys, debug } = start.facts;
      const { data } = area;
      const settings = deepFreeze(start.settings ?? {});
      const verdict = await exit({ point, userid, origin, subsys, db2Subsys, debug, data, settings, ...services });
      requirePlain(verdict);
      return { verdict, data: area.returned() };
    };
  }

  return { load, ...serve(post, globals, prepare) };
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
