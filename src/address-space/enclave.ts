import ivm from "isolated-vm";
import type { PostKind } from "../exit/runtime/wire.ts";
import { moduleFileName, type Program } from "./protocol.ts";
import { Counter } from "./counter.ts";
import { Debuggee } from "./debuggee.ts";
import type { Probe } from "./probe.ts";

export interface Tenant {
  post(kind: PostKind, json: string): void;
  /** V8 ran out of memory in a way that it cannot undo, and has parked the thread for good. */
  collapse(): void;
}

const asReference = { reference: true } as const;
const settled = Promise.resolve();

export function openDebuggee({ memoryMb }: Program, send: (json: string) => void): Debuggee {
  return new Debuggee(new ivm.Isolate({ memoryLimit: memoryMb, inspector: true }), send);
}

/** An isolate that belongs to one exit, with the context in which its next call will run. */
export class Enclave {
  readonly program: Program;
  /** Present under a debugger or coverage. */
  readonly probe: Probe | undefined;
  /** The call being served. */
  tenant: Tenant | undefined;
  /** Settles when `enter` may be used. */
  ready: Promise<void>;
  /** How much its heap has grown since its first context. That is spent contexts, which V8 is in no hurry to collect. */
  litterMb = 0;
  #firstHeapMb: number | undefined;
  readonly #isolate: ivm.Isolate;
  readonly #scripts: Promise<[runtime: ivm.Script, module: ivm.Script]>;
  // It arrives in the enclave as a plain function. `ignored` lets the exit go on while the worker is busy.
  readonly #post = new ivm.Callback((kind: PostKind, json: string) => this.tenant?.post(kind, json), { ignored: true });
  #entry: ivm.Reference | undefined;
  #released = false;
  /** Its context has served a call, and must be renewed before the next. */
  #spent = false;
  #rehearsed = false;

  /** With `probe`, it lives in that probe's isolate. */
  constructor(program: Program, probe?: Probe) {
    this.program = program;
    this.#isolate =
      probe?.isolate ??
      new ivm.Isolate({
        memoryLimit: program.memoryMb,
        inspector: program.counted === true,
        onCatastrophicError: () => this.tenant?.collapse(),
      });
    this.probe = probe ?? (program.counted ? new Counter(this.#isolate) : undefined);
    this.#scripts = this.probe ? this.probe.ready.then(() => this.#compile()) : this.#compile();
    this.ready = this.#prepare();
  }

  get isReady(): boolean {
    return this.#entry !== undefined;
  }

  /** True too when the isolate passed its memory limit, and so disposed of itself. */
  get isDisposed(): boolean {
    return this.#isolate.isDisposed;
  }

  /** All the CPU time that the isolate has used. Exact only while it is not running. */
  get cpuMs(): number {
    return Number(this.#isolate.cpuTime) / 1e6;
  }

  /** Runs on a thread of isolated-vm's, so that an exit which spins holds up neither the worker nor other calls. */
  enter(kind: "start" | "reply", json: string): Promise<unknown> {
    const entry = this.#entry;
    // isolated-vm records its caller's stack, which costs more than the rest of entering. A promise job has none.
    return entry ? settled.then(entry.apply.bind(entry, undefined, [kind, json], undefined)) : settled;
  }

  /** Shuts the context for good, with all that the last call left in it. `renew` must follow before another call. */
  vacate(): void {
    this.#entry?.release();
    this.#entry = undefined;
    this.#spent = true;
  }

  /** Makes the next context, if the last was vacated. */
  renew(): void {
    if (!this.#spent) return;
    this.#spent = this.#rehearsed = false;
    this.ready = this.#prepare();
  }

  /**
   * Takes a new context's runtime through the motions of a call, since V8 is slow at whatever a context does for the
   * first time. None of the exit's code runs.
   */
  rehearse(): void {
    if (this.#rehearsed || this.probe || this.program.subroutine || this.program.stateless) return;
    this.#rehearsed = true;
    try {
      this.#entry?.applySync(undefined, ["rehearse", ""]);
    } catch {
      this.dispose();
    }
  }

  /** Asks a running exit to stop, too. A thread that is inside a V8 builtin will not hear. */
  dispose(): void {
    if (this.probe) return this.#release(this.probe);
    try {
      this.#isolate.dispose();
    } catch {
      // Its own thread may dispose of it at any moment, so asking first would not do.
    }
  }

  #release(probe: Probe): void {
    if (this.#released) return;
    this.#released = true;
    this.#entry?.release();
    this.#entry = undefined;
    probe.release();
  }

  #compile(): Promise<[runtime: ivm.Script, module: ivm.Script]> {
    const { runtime, module, debug } = this.program;
    return Promise.all([
      this.#isolate.compileScript(runtime, { filename: "hllx-runtime.js" }),
      this.#isolate.compileScript(module, { filename: debug?.url ?? moduleFileName }),
    ]);
  }

  #prepare(): Promise<void> {
    const prepared = this.program.debug ? this.#makeDebugContext() : this.#makeContext();
    // Nobody waits for an enclave that is evicted while it prepares.
    prepared.catch(() => this.dispose());
    return prepared;
  }

  async #makeContext(): Promise<void> {
    const [runtime, module] = await this.#scripts;
    const context = await this.#isolate.createContext();
    // None of the exit's code runs here, so it is safe to wait for on this thread.
    const install = runtime.runSync(context, asReference);
    const loadModule = module.runSync(context, asReference);
    this.#entry = install.applySync(undefined, [this.#post, loadModule.derefInto({ release: true })], {
      result: asReference,
    });
    install.release();
    context.release();
    const heapMb = this.#isolate.getHeapStatisticsSync().total_physical_size / 2 ** 20;
    this.litterMb = heapMb - (this.#firstHeapMb ??= heapMb);
  }

  /** Never waits on this thread: the isolate may be paused, and it is this thread that would bring the word to go on. */
  async #makeDebugContext(): Promise<void> {
    const [runtime, module] = await this.#scripts;
    const context = await this.#isolate.createContext({ inspector: true });
    const install = await runtime.run(context, asReference);
    const loadModule = await module.run(context, asReference);
    this.#entry = await install.apply(undefined, [this.#post, loadModule.derefInto({ release: true })], {
      result: asReference,
    });
    install.release();
    context.release();
  }
}
