import libCoverage, { type CoverageMap } from "istanbul-lib-coverage";
import { createContext } from "istanbul-lib-report";
import { create, type ReportType } from "istanbul-reports";
import { BaseCoverageProvider, type CoverageProvider, type Vitest } from "vitest/node";
import { readText } from "../../common/decode.ts";
import type { Collected } from "./collect.ts";
import { mergeCoverage } from "./merge.ts";

type SuiteRun = Parameters<CoverageProvider["onAfterSuiteRun"]>[0];
/** vitest types these with its own copy of istanbul's map, which has the same shape. */
type TheirMap = ReturnType<BaseCoverageProvider["createCoverageMap"]>;

/** The part that runs in vitest's main process. The base class brings include, exclude, thresholds and cleaning. */
export class ExitCoverageProvider extends BaseCoverageProvider implements CoverageProvider {
  override readonly name = "hllx" as BaseCoverageProvider["name"];
  /** By test file, so that a file which is run again replaces its own counts. */
  readonly #collected = new Map<string, Collected[]>();

  initialize(vitest: Vitest): void {
    // The base class warns unless the provider's version equals vitest's.
    Object.assign(this, { version: vitest.version });
    this._initialize(vitest);
    Object.assign(this.options, { provider: "custom" });
  }

  override async clean(clean = true): Promise<void> {
    this.#collected.clear();
    await super.clean(clean);
  }

  override onAfterSuiteRun({ coverage, projectName, testFiles }: SuiteRun): void {
    if (coverage) this.#collected.set(JSON.stringify([projectName, testFiles]), coverage as Collected[]);
  }

  override createCoverageMap(): TheirMap {
    return libCoverage.createCoverageMap() as unknown as TheirMap;
  }

  generateCoverage(): Promise<CoverageMap> {
    return mergeCoverage([...this.#collected.values()].flat(), {
      roots: this.ctx.projects.map(({ config }) => config.root),
      wanted: (path) => this.isIncluded(path),
      warn: (message) => this.ctx.logger.warn(message),
    });
  }

  override async generateReports(map: TheirMap, allTestsRun?: boolean): Promise<void> {
    const { reportsDirectory, watermarks, skipFull, thresholds } = this.options;
    const context = createContext({
      dir: reportsDirectory,
      coverageMap: map as unknown as CoverageMap,
      watermarks,
      sourceFinder: (path) => readText(path, { label: path, maxBytes: Infinity }),
    });
    // Cast through `unknown`, or ESLint spends a third of its time comparing these two types.
    const chosen: unknown = this.options.reporter;
    const reporters = [...(chosen as [name: string, options: object][])];
    if (!reporters.some(([name]) => name.startsWith("lcov"))) reporters.push(["lcovonly", {}]);
    this.ctx.logger.log("Coverage of exits, inside the enclave");
    for (const [name, options] of reporters) {
      create(name as ReportType, { skipFull, projectRoot: this.ctx.config.root, ...options }).execute(context);
    }
    if (thresholds) await this.reportThresholds(map, allTestsRun);
  }
}
