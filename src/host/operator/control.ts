import { HllxError, messageOf } from "../../common/errors.ts";
import type { Log } from "../../common/log.ts";
import { Semaphore } from "../../common/semaphore.ts";
import { plural } from "../../common/text.ts";
import type { Config } from "../../config/load.ts";
import { securityWarnings } from "../../config/security-warnings.ts";
import type { ExitTable, LoadedExit } from "../dispatch/exit-table.ts";
import type { Generation } from "../generation.ts";
import { settlesWithin, type Supervisor } from "../supervisor/supervisor.ts";
import { PendingWork } from "../../common/pending-work.ts";
import { display } from "./display.ts";
import { nextConfig, tryModules } from "./next-table.ts";

interface ControlParts {
  config: Config;
  makeTable(config: Config): ExitTable;
  makeGeneration(table: ExitTable): Promise<Generation>;
  supervisor: Supervisor;
  log: Log;
  /** How long DETACH waits for running calls. */
  detachGraceMs?: number;
  /** Leaves the first generation's stores to be brought up to date on first use. */
  lazy?: boolean;
}

function identify({ definition, bundle }: LoadedExit): string {
  return `${definition.point.name} ${bundle.hash}`;
}

/** Which table is in force and whether HLLX is attached. The commands that change either run one at a time. */
export class Control {
  current: Generation;
  readonly #parts: ControlParts;
  readonly #work = new PendingWork();
  readonly #retiring = new PendingWork();
  #state: "attached" | "detaching" | "detached" = "attached";
  readonly #commands = new Semaphore(1);

  static async open(parts: ControlParts): Promise<Control> {
    const first = await parts.makeGeneration(parts.makeTable(parts.config));
    if (!parts.lazy) await first.syncStores();
    return new Control(parts, first);
  }

  private constructor(parts: ControlParts, first: Generation) {
    this.#parts = parts;
    this.current = first;
  }

  get isDetached(): boolean {
    return this.#state !== "attached";
  }

  /** Runs a call or a function. It keeps the generation and the attached state that it began with. */
  begin<T>(work: (generation: Generation, detached: boolean) => Promise<T>): Promise<T> {
    const { current } = this;
    return this.#work.track(current.pending.track(work(current, this.isDetached)));
  }

  display(): string[] {
    return display(this.current, this.#state);
  }

  reload(onWarning?: () => void): Promise<string[]> {
    return this.#commands.run(async () => {
      const { log } = this.#parts;
      const old = this.current;
      let lines: string[];
      try {
        const { config, needRestart } = nextConfig(old.config);
        const table = this.#parts.makeTable(config);
        const known = new Set((await old.table.loaded()).map(identify));
        const exits = await table.loadAll();
        const fresh = exits.filter((exit) => !known.has(identify(exit)));
        await tryModules(fresh, config, log);
        const next = await this.#parts.makeGeneration(table);
        const warnings = [...config.warnings, ...securityWarnings(config, next.site)];
        // Last, because a RELOAD that is refused must leave the stores as they were.
        await next.syncStores();
        this.current = next;
        const counts = `${plural(exits.length, "module")}, ${fresh.length} new or changed`;
        lines = [this.#logLine("info", `CMNX023I Active exits table refreshed: ${counts}`)];
        for (const name of needRestart) {
          lines.push(this.#logLine("warn", `HLXC005W ${name} has changed, but keeps its old value until a restart`));
        }
        for (const warning of warnings) {
          log.warn({ warning }, "HLXE004W hllx.yaml has a warning");
          lines.push(`HLXE004W ${warning}`);
        }
        if (needRestart.length > 0 || warnings.length > 0) onWarning?.();
      } catch (error) {
        const [message, cause] = ["HLXC004E RELOAD failed, and the old table stays in force", messageOf(error)];
        log.error({ cause }, message);
        const code = error instanceof HllxError ? error.code : "BAD_STATE";
        throw new HllxError(code, `${message}:\n${cause}`, { cause: error });
      }
      void this.#retiring.track(old.close()).catch((error: unknown) => {
        log.error({ cause: messageOf(error) }, "HLXC008E The old table's services did not close");
      });
      return lines;
    });
  }

  detach(onWarning?: () => void): Promise<string[]> {
    return this.#commands.run(async () => {
      if (this.isDetached) return ["HLXC006I HLLX is already detached"];
      const { supervisor, detachGraceMs = 15_000 } = this.#parts;
      this.#state = "detaching";
      const lines = [this.#logLine("info", `${this.#id("403I")} HLLX has been asked to end`)];
      const work = this.#work.awaitCurrent();
      const inTime = await settlesWithin(work, detachGraceMs);
      if (!inTime) {
        lines.push(this.#logLine("warn", `${this.#id("405I")} HLLX did not end in time, and is ended by force`));
        onWarning?.();
      }
      await supervisor.halt({ force: !inTime });
      await work;
      this.#state = "detached";
      return [...lines, this.#logLine("info", `${this.#id("404I")} HLLX has ended`)];
    });
  }

  attach(): Promise<string[]> {
    return this.#commands.run(async () => {
      if (!this.isDetached) return ["HLXC006I HLLX is already attached"];
      const { supervisor } = this.#parts;
      const needed = (await this.current.table.loadAll()).length > 0;
      supervisor.resume();
      if (!needed) {
        this.#state = "attached";
        return [this.#logLine("info", `${this.#id("418I")} No exit is active, so HLLX is not started until one is`)];
      }
      const waiting = this.#logLine("info", `${this.#id("401I")} Waiting for HLLX`);
      const failure = await supervisor.start();
      if (failure) {
        await supervisor.halt({ force: true });
        const what = failure.created ? "411I HLLX did not initialise" : "410I HLLX could not be created";
        throw new HllxError("BAD_STATE", this.#logLine("error", `${this.#id(what)}: ${failure.cause}`));
      }
      this.#state = "attached";
      return [waiting, this.#logLine("info", `${this.#id("402I")} HLLX is connected`)];
    });
  }

  async close(): Promise<void> {
    await this.#retiring.awaitAll();
    await this.current.close();
  }

  /** The vendor's message ids contain the subsystem id. */
  #id(number: string): string {
    return `CMN${this.current.config.subsys}${number}`;
  }

  #logLine(level: keyof Log, line: string): string {
    this.#parts.log[level]({}, line);
    return line;
  }
}
