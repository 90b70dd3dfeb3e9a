import type { Point } from "../areas/points.ts";
import type { Origin } from "../areas/result.ts";
import type { Program } from "../address-space/protocol.ts";
import { ExitTable, type LoadedExit } from "../host/dispatch/exit-table.ts";
import type { Supervisor } from "../host/supervisor/supervisor.ts";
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

  override choose(point: Point, userid: string, origin: Origin): Promise<LoadedExit> | string {
    const chosen = this.#shared.choose(point, userid, origin);
    if (typeof chosen === "string") return chosen;
    return chosen.then(
      (exit) => {
        dependOn(this.#testPath, () => exit.bundle.files);
        return exit.program.subroutine ? { ...exit, program: this.#copyForTest(exit.program) } : exit;
      },
      (error: unknown) => {
        const { main, debug } = this.config.exits.get(point.name) ?? {};
        const modules = [main, debug].flatMap((ref) => ref?.path ?? []);
        dependOn(this.#testPath, () => [...modules, ...filesWithErrors(error, this.config.dir)]);
        throw error;
      },
    );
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
