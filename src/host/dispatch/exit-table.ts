import { relative, sep } from "node:path";
import type { Layout } from "../../areas/layout.ts";
import type { Area } from "../../areas/layouts.ts";
import type { Point } from "../../areas/points.ts";
import type { Origin } from "../../areas/result.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { matchesMask } from "../../common/mask.ts";
import type { Program } from "../../address-space/protocol.ts";
import { bundleExit, languageOfFile, projectFor } from "../../languages/index.ts";
import type { Bundle } from "../../languages/language.ts";
import type { Config, Definition, ModuleRef } from "../../config/load.ts";
import { coverageFeed } from "../supervisor/inspector/coverage-feed.ts";
import type { Inspector } from "../supervisor/inspector/index.ts";
import type { AnyProgram } from "../supervisor/run.ts";
import { functions } from "../../services/zmf/functions/index.ts";

/** A function reaches these for every caller, though some, such as those of a batch job, have a client exit's name. */
const jobPoints = new Set(functions.flatMap(({ otherPoints = [], after }) => [...otherPoints, after]));

/** An exit that is ready to run. */
export interface LoadedExit {
  definition: Definition;
  debug: boolean;
  layout: Layout;
  bundle: Bundle;
  program: AnyProgram;
}

/** A definition, and which of its modules runs for one caller. */
export interface Choice {
  definition: Definition;
  ref: ModuleRef;
}

/** A module's path within the project, as messages show it. */
export function moduleName({ dir }: Config, { path }: ModuleRef): string {
  return relative(dir, path).replaceAll(sep, "/");
}

/** The table of active exits for one configuration. Each module is bundled once. */
export class ExitTable {
  readonly config: Config;
  readonly #byPoint: Map<string, Definition[]>;
  readonly #loaded = new Map<ModuleRef, Promise<LoadedExit>>();
  readonly #bundles = new Map<string, Promise<Bundle>>();
  readonly #inspector: Inspector | undefined;
  readonly #onBundle: ((bundle: Bundle) => void) | undefined;

  constructor(config: Config, inspector?: Inspector, onBundle?: (bundle: Bundle) => void) {
    this.#onBundle = onBundle;
    this.#inspector = inspector;
    this.config = config;
    this.#byPoint = Map.groupBy(config.definitions, ({ point }) => point.name);
  }

  /** The exits that run for this caller, in order, or why none does. */
  select(point: Point, userid: string, origin: Origin): Choice[] | string {
    if (!this.#byPoint.has(point.name)) return `No exit is defined for ${point.name}.`;
    if (point.kind === "client" && origin === "XML" && !jobPoints.has(point.name)) {
      return `${point.name} is a client exit, which origin XML skips.`;
    }
    const active = this.#activeAt(point, userid);
    return active.length > 0 ? active : `The exit at ${point.name} is not active.`;
  }

  /** The first module at a point that is active for this user and is not only observed. */
  moduleFor(point: Point, userid: string): ModuleRef | undefined {
    return this.#activeAt(point, userid).find(({ definition }) => !definition.observe)?.ref;
  }

  #activeAt(point: Point, userid: string): Choice[] {
    const active: Choice[] = [];
    for (const definition of this.#byPoint.get(point.name) ?? []) {
      const { main, debug } = definition;
      const ref = debug?.active && debug.users.some((mask) => matchesMask(mask, userid)) ? debug : main;
      if (ref?.active) active.push({ definition, ref });
    }
    return active;
  }

  /** The exits that have been bundled so far. */
  async loaded(): Promise<LoadedExit[]> {
    const settled = await Promise.allSettled(this.#loaded.values());
    return settled.flatMap((each) => (each.status === "fulfilled" ? [each.value] : []));
  }

  /** Bundles every active exit, or those of one area. Throws one BAD_EXIT that lists all the problems. */
  async loadAll(area?: Area): Promise<LoadedExit[]> {
    const wanted = this.config.definitions.filter(({ point }) => !area || point.area === area);
    const loading = wanted.flatMap((definition) =>
      [definition.main, definition.debug].flatMap((ref) => (ref?.active ? [this.load(definition, ref)] : [])),
    );
    const settled = await Promise.allSettled(loading);
    const problems = new Set(settled.flatMap((each) => (each.status === "rejected" ? [messageOf(each.reason)] : [])));
    if (problems.size > 0) throw new HllxError("BAD_EXIT", [...problems].join("\n"));
    return Promise.all(loading);
  }

  /** Bundles one module of a definition, the first time that it is asked for. */
  load(definition: Definition, ref: ModuleRef): Promise<LoadedExit> {
    let loaded = this.#loaded.get(ref);
    if (!loaded) this.#loaded.set(ref, (loaded = this.#build(definition, ref)));
    return loaded;
  }

  async #build(definition: Definition, ref: ModuleRef): Promise<LoadedExit> {
    const { config } = this;
    const bundling = this.#bundles.get(ref.path) ?? bundleExit(ref.path, config, { where: ref.where });
    this.#bundles.set(ref.path, bundling);
    const { point, limits } = definition;
    const layout = config.layouts[point.area];
    const language = languageOfFile(ref.path, config.codePage);
    const preparing = language.prepare(bundling, point.area, projectFor(language, config));
    const [bundle, setup] = await Promise.all([bundling, preparing]);
    this.#onBundle?.(bundle);
    const { cpuMs, memoryMb } = limits;
    const exit = { definition, debug: ref === definition.debug, layout, bundle };
    if ("launch" in setup)
      return { ...exit, program: { ...setup, cpuMs, memoryMb, counted: coverageFeed.hasSubscribers } };
    let program: Program = { ...setup, module: bundle.code, cpuMs, memoryMb };
    if (!definition.reuseContext) program.newContext = true;
    if (this.#inspector) program = this.#inspector.adapt(program, bundle, this.config);
    else if (coverageFeed.hasSubscribers) program.counted = true;
    return { ...exit, program };
  }
}
