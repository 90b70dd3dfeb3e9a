import ivm from "isolated-vm";
import type { MessageKind } from "../exit/runtime/wire.ts";
import { moduleFileName, type Program } from "./protocol.ts";
import { Counter } from "./counter.ts";
import { Debuggee } from "./debuggee.ts";
import type { Probe } from "./probe.ts";

export interface IsolateListener {
  onMessage(kind: MessageKind, json: string): void;
  /** V8 ran out of memory and cannot recover. The isolate's thread is blocked for ever. */
  onFatalMemoryError(): void;
}

const asReference = { reference: true } as const;
const settled = Promise.resolve();

export function openDebuggee({ memoryMb }: Program, send: (json: string) => void): Debuggee {
  return new Debuggee(new ivm.Isolate({ memoryLimit: memoryMb, inspector: true }), send);
}

/** An isolate that belongs to one exit, with the enclave (V8 context) in which its next call will run. */
export class ExitIsolate {
  readonly program: Program;
  /** Present under a debugger or coverage. */
  readonly probe: Probe | undefined;
  /** The run that is using it. */
  listener: IsolateListener | undefined;
  /** Settles when `enter` may be used. */
  ready: Promise<void>;
  /** How much its heap has grown since its first context. The growth is used contexts, which V8 is slow to collect. */
  garbageMb = 0;
  #firstHeapMb: number | undefined;
  readonly #isolate: ivm.Isolate;
  readonly #scripts: Promise<[runtime: ivm.Script, module: ivm.Script]>;
  // It arrives in the enclave as a plain function. `ignored` lets the exit go on while the worker is busy.
  readonly #sendMessage = new ivm.Callback((kind: MessageKind, json: string) => this.listener?.onMessage(kind, json), {
    ignored: true,
  });
  #entry: ivm.Reference | undefined;
  #released = false;
  /** Its enclave has served a run, and must be renewed before the next. */
  #needsRenewal = false;
  #warmedUp = false;

  /** With `probe`, it lives in that probe's isolate. */
  constructor(program: Program, probe?: Probe) {
    this.program = program;
    this.#isolate =
      probe?.isolate ??
      new ivm.Isolate({
        memoryLimit: program.memoryMb,
        inspector: program.counted === true,
        onCatastrophicError: () => this.listener?.onFatalMemoryError(),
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

  /** Discards the enclave, with all that the last run left in it. `renewEnclave` must follow before another call. */
  closeEnclave(): void {
    this.#entry?.release();
    this.#entry = undefined;
    this.#needsRenewal = true;
  }

  /** Creates the next enclave, if the last one was closed. */
  renewEnclave(): void {
    if (!this.#needsRenewal) return;
    this.#needsRenewal = this.#warmedUp = false;
    this.ready = this.#prepare();
  }

  /**
   * Runs a dummy call in a new enclave, because V8 is slow the first time that a context does anything. None of the
   * exit's code runs.
   */
  warmUp(): void {
    if (this.#warmedUp || this.probe || this.program.subroutine || this.program.stateless) return;
    this.#warmedUp = true;
    try {
      this.#entry?.applySync(undefined, ["warmUp", ""]);
    } catch {
      this.dispose();
    }
  }

  /** Also stops a running exit, unless its thread is inside a V8 builtin. */
  dispose(): void {
    if (this.probe) return this.#release(this.probe);
    try {
      this.#isolate.dispose();
    } catch {
      // Its own thread may dispose of it at any moment, so checking `isDisposed` first is not enough.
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
    // Nobody waits for an isolate that is evicted while it prepares.
    prepared.catch(() => this.dispose());
    return prepared;
  }

  async #makeContext(): Promise<void> {
    const [runtime, module] = await this.#scripts;
    const context = await this.#isolate.createContext();
    // None of the exit's code runs here, so it is safe to wait for on this thread.
    const install = runtime.runSync(context, asReference);
    const loadModule = module.runSync(context, asReference);
    this.#entry = install.applySync(undefined, [this.#sendMessage, loadModule.derefInto({ release: true })], {
      result: asReference,
    });
    install.release();
    context.release();
    const heapMb = this.#isolate.getHeapStatisticsSync().total_physical_size / 2 ** 20;
    this.garbageMb = heapMb - (this.#firstHeapMb ??= heapMb);
  }

  /** Never blocks this thread: the isolate may be paused, and this thread must deliver the command to resume. */
  async #makeDebugContext(): Promise<void> {
    const [runtime, module] = await this.#scripts;
    const context = await this.#isolate.createContext({ inspector: true });
    const install = await runtime.run(context, asReference);
    const loadModule = await module.run(context, asReference);
    this.#entry = await install.apply(undefined, [this.#sendMessage, loadModule.derefInto({ release: true })], {
      result: asReference,
    });
    install.release();
    context.release();
  }
}
