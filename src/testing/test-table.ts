import type { Definition, ModuleRef } from "../config/load.ts";
import type { Program } from "../address-space/protocol.ts";
import { ExitTable, type LoadedExit } from "../host/dispatch/exit-table.ts";
import { isProcess } from "../host/supervisor/run.ts";
import type { Supervisor } from "../host/supervisor/supervisor.ts";
import { reportMocks } from "./mocks.ts";
import { dependOn, filesWithErrors } from "./watch.ts";

/** A test host is never closed, so the oldest program is unloaded when there are more than this. */
const maxProgramsKept = 32;
const unloaders: (() => void)[] = [];

/** One test's view of a table whose bundles all tests share. */
export class TestTable extends ExitTable {
  readonly #shared: ExitTable;
  readonly #supervisor: Supervisor;
  readonly #testPath: string | undefined;
  readonly #subroutines = new Map<Program, Program>();

  constructor(shared: ExitTable, supervisor: Supervisor, testPath: string | undefined) {
    super(shared.config);
    this.#shared = shared;
    this.#supervisor = supervisor;
    this.#testPath = testPath;
  }

  override async load(definition: Definition, ref: ModuleRef): Promise<LoadedExit> {
    const exit = await this.#shared.load(definition, ref).catch((error: unknown) => {
      dependOn(this.#testPath, () => [ref.path, ...filesWithErrors(error, this.config.dir)]);
      throw error;
    });
    dependOn(this.#testPath, () => exit.bundle.files);
    await reportMocks(exit.bundle, this.config.version);
    const { program } = exit;
    return !isProcess(program) && program.subroutine ? { ...exit, program: this.#copyForTest(program) } : exit;
  }

  /** A subroutine's variables outlast a call, and must not outlast the test. A copy of its program gets a new enclave. */
  #copyForTest(shared: Program): Program {
    const known = this.#subroutines.get(shared);
    if (known) return known;
    const program = { ...shared };
    this.#subroutines.set(shared, program);
    unloaders.push(() => this.#supervisor.unload(program));
    if (unloaders.length > maxProgramsKept) unloaders.shift()?.();
    return program;
  }
}
