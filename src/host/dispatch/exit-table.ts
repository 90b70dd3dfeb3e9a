import type { Layout } from "../../areas/layout.ts";
import type { Area } from "../../areas/layouts.ts";
import { runsAsSubroutine, type Point } from "../../areas/points.ts";
import type { Origin } from "../../areas/result.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { fitsMask } from "../../common/mask.ts";
import type { Program } from "../../address-space/protocol.ts";
import type { Outline } from "../../exit/runtime/shape.ts";
import { bundleExit, bundleRuntime, type Bundle } from "../../languages/javascript/bundle.ts";
import type { Config, Definition, ModuleRef } from "../../config/load.ts";
import { coverageFeed } from "../supervisor/inspector/coverage-feed.ts";
import type { Inspector } from "../supervisor/inspector/index.ts";
import { isRexx } from "../../languages/rexx/host/files.ts";

/** An exit that is ready to run. */
export interface LoadedExit {
  definition: Definition;
  debug: boolean;
  layout: Layout;
  bundle: Bundle;
  program: Program;
}

/** The table of active exits for one configuration. Each module is bundled once. */
export class ExitTable {
  readonly config: Config;
  readonly #loaded = new Map<ModuleRef, Promise<LoadedExit>>();
  readonly #bundles = new Map<string, Promise<Bundle>>();
  readonly #inspector: Inspector | undefined;
  readonly #onBundle: ((bundle: Bundle) => void) | undefined;
  readonly #cacheDir: string | undefined;

  constructor(config: Config, inspector?: Inspector, onBundle?: (bundle: Bundle) => void, cacheDir?: string) {
    this.#cacheDir = cacheDir;
    this.#onBundle = onBundle;
    this.#inspector = inspector;
    this.config = config;
  }

  /** The exit that runs for this caller, or why none does. */
  choose(point: Point, userid: string, origin: Origin): Promise<LoadedExit> | string {
    const definition = this.config.exits.get(point.name);
    if (!definition) return `No exit is defined for ${point.name}.`;
    if (point.kind === "client" && origin === "XML") return `${point.name} is a client exit, which origin XML skips.`;
    const row = this.moduleFor(point, userid);
    return row ? this.#load(definition, row) : `The exit at ${point.name} is not active.`;
  }

  /** The active module for this user at a point, if there is one. */
  moduleFor(point: Point, userid: string): ModuleRef | undefined {
    const { main, debug } = this.config.exits.get(point.name) ?? {};
    if (debug?.active && debug.users.some((mask) => fitsMask(mask, userid))) return debug;
    return main?.active ? main : undefined;
  }

  /** The exits that have been bundled so far. */
  async loaded(): Promise<LoadedExit[]> {
    const settled = await Promise.allSettled(this.#loaded.values());
    return settled.flatMap((each) => (each.status === "fulfilled" ? [each.value] : []));
  }

  /** Bundles every active exit, or those of one area. Throws one BAD_EXIT that lists all the problems. */
  async loadAll(area?: Area): Promise<LoadedExit[]> {
    const wanted = [...this.config.exits.values()].filter(({ point }) => !area || point.area === area);
    const loading = wanted.flatMap((definition) =>
      [definition.main, definition.debug].flatMap((row) => (row?.active ? [this.#load(definition, row)] : [])),
    );
    const settled = await Promise.allSettled(loading);
    const problems = new Set(settled.flatMap((each) => (each.status === "rejected" ? [messageOf(each.reason)] : [])));
    if (problems.size > 0) throw new HllxError("BAD_EXIT", [...problems].join("\n"));
    return Promise.all(loading);
  }

  #load(definition: Definition, row: ModuleRef): Promise<LoadedExit> {
    let loaded = this.#loaded.get(row);
    if (!loaded) this.#loaded.set(row, (loaded = this.#build(definition, row)));
    return loaded;
  }

  async #build(definition: Definition, row: ModuleRef): Promise<LoadedExit> {
    const { dir, codePage, layouts, rexx } = this.config;
    const options = { codePage, library: rexx.library, where: row.where, cacheDir: this.#cacheDir };
    const bundling = this.#bundles.get(row.path) ?? bundleExit(dir, row.path, options);
    this.#bundles.set(row.path, bundling);
    const { point, limits } = definition;
    const layout = layouts[point.area];
    const [bundle, runtime] = await Promise.all([
      bundling,
      isRexx(row.path, codePage) ? this.#rexxRuntime(bundling, layout) : this.#scriptRuntime(layout),
    ]);
    this.#onBundle?.(bundle);
    let program: Program = {
      runtime,
      module: bundle.code,
      subroutine: runsAsSubroutine(point.area) && !bundle.rexx,
      // An exec cannot reach JavaScript, and each run makes its variables, stack and files anew.
      stateless: bundle.rexx !== undefined,
      cpuMs: limits.cpuMs,
      memoryMb: limits.memoryMb,
    };
    if (this.#inspector) program = this.#inspector.adapt(program, bundle, this.config);
    else if (coverageFeed.hasSubscribers) program.counted = true;
    return { definition, debug: row === definition.debug, layout, bundle, program };
  }

  async #scriptRuntime({ area, fields, chains }: Layout): Promise<string> {
    const layoutJson = JSON.stringify({ fields, chains }, (key, value: unknown) =>
      (key === "about" || key === "published") && typeof value === "string" ? undefined : value,
    );
    const outline: Outline = { area, chainNames: Object.keys(chains), layoutJson };
    return `${await bundleRuntime(this.#cacheDir)}().install.bind(undefined, ${JSON.stringify(outline)})`;
  }

  async #rexxRuntime(bundling: Promise<Bundle>, layout: Layout): Promise<string> {
    const { rexxRuntime } = await import("../../languages/rexx/host/runtime.ts");
    return rexxRuntime(await bundling, layout, this.config, this.#cacheDir);
  }
}
