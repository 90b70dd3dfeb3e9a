import ivm from "isolated-vm";
import type { Entry, Lifetime, MessageKind } from "../exit/runtime/wire.ts";
import { callsBeforeReuse, moduleFileName, type Program } from "./protocol.ts";
import { Counter } from "./counter.ts";
import { ThreadTime } from "./cpu-share.ts";
import { Debuggee } from "./debuggee.ts";
import type { Probe } from "./probe.ts";

export interface IsolateListener {
  onMessage(kind: MessageKind, json: string): void;
  /** V8 ran out of memory and cannot recover. The isolate's thread is blocked for ever. */
  onFatalMemoryError(): void;
}

/** How an entry between two calls went. */
export interface Supervised {
  result: unknown;
  cpuMs: number;
  /** The exit had an effect, left a rejection unhandled, or passed its CPU limit. */
  misbehaved: boolean;
}

const asReference = { reference: true } as const;
const settled = Promise.resolve();

/** After this many contexts in a row that could not be restored even once, an isolate stops saving their state. */
const maxUnrestored = 3;

/** Whether a program's top level may run ahead of its call. Its first call shows that, and a false is final. */
const preloadable = new WeakMap<Program, boolean>();

const callCounts = new WeakMap<Program, number>();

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
  /** The CPU time that its module took to run ahead of the next call, which counts against that call. */
  preloadCpuMs = 0;
  readonly #isolate: ivm.Isolate;
  readonly #threadTime: ThreadTime;
  readonly #scripts: Promise<[runtime: ivm.Script, module: ivm.Script]>;
  // It arrives in the enclave as a plain function. `ignored` lets the exit go on while the worker is busy.
  readonly #sendMessage = new ivm.Callback((kind: MessageKind, json: string) => this.listener?.onMessage(kind, json), {
    ignored: true,
  });
  #entry: ivm.Reference | undefined;
  #released = false;
  #lifetime: Lifetime = "single";
  #preloaded = false;
  #preparing = false;
  #unrestored = 0;
  /** The smallest that the heap has been after a call. A later context cannot tell, since it starts amid garbage. */
  #leastHeapBytes = Infinity;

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
    this.#threadTime = new ThreadTime(this.#isolate);
    this.probe = probe ?? (program.counted ? new Counter(this.#isolate) : undefined);
    this.#scripts = this.probe ? this.probe.ready.then(() => this.#compile()) : this.#compile();
    this.ready = this.#open(false);
  }

  get isReady(): boolean {
    return this.#entry !== undefined && !this.#preparing;
  }

  /** Its calls follow each other in one context, with nothing to do between them. */
  get sharesContext(): boolean {
    return this.program.subroutine || this.program.stateless === true;
  }

  /** True too when the isolate passed its memory limit, and so disposed of itself. */
  get isDisposed(): boolean {
    return this.#isolate.isDisposed;
  }

  /** How long the isolate has had a thread, which is at least its CPU time. */
  get threadMs(): number {
    return this.#threadTime.read();
  }

  /** Runs on a thread of isolated-vm's, so that an exit which spins holds up neither the worker nor other calls. */
  enter(kind: Entry, json = ""): Promise<unknown> {
    const entered = this.#apply(kind, json);
    if (kind !== "start" || this.#preloaded || this.sharesContext) return entered;
    // Both are queued at once, so that no reply can come between them.
    const ran = this.#apply("run", "").then((could) => {
      if (preloadable.get(this.program) !== false) preloadable.set(this.program, could === true);
    });
    return Promise.allSettled([entered, ran]).then(() => entered.then(() => ran));
  }

  /**
   * Makes a main exit's enclave as good as new, or else makes a new one, and runs the module's top level if it may.
   * `supervise` makes an entry under the exit's limits, and disposes of the isolate if that goes wrong.
   */
  prepare(supervise: (kind: Entry) => Promise<Supervised>): void {
    this.#preparing = true;
    this.ready = this.#prepare(supervise).then(
      () => void (this.#preparing = false),
      () => this.dispose(),
    );
  }

  async #prepare(supervise: (kind: Entry) => Promise<Supervised>): Promise<void> {
    this.#preloaded = !this.probe && preloadable.get(this.program) === true;
    const attempt = async (): Promise<boolean> => {
      const { result, cpuMs, misbehaved } = await supervise(this.#preloaded ? "preload" : "restore");
      if (misbehaved) preloadable.set(this.program, false);
      this.preloadCpuMs = this.#preloaded ? cpuMs : 0;
      return result === true || this.isDisposed;
    };
    const calls = (callCounts.get(this.program) ?? 0) + 1;
    callCounts.set(this.program, calls);
    if (!this.probe && !this.#hasGrown() && this.#lifetime === "restored") {
      if (await attempt()) return void (this.#unrestored = 0);
      this.#unrestored++;
    }
    this.#entry?.release();
    this.#entry = undefined;
    const mayReuse = !this.probe && !this.program.newContext;
    await this.#open(mayReuse && calls >= callsBeforeReuse && this.#unrestored < maxUnrestored);
    if (this.#preloaded) await attempt();
  }

  /** Private fields that an exit adds to a built-in cannot be found or removed. Only a new context frees their memory. */
  #hasGrown(): boolean {
    const bytes = this.#isolate.getHeapStatisticsSync().used_heap_size;
    this.#leastHeapBytes = Math.min(this.#leastHeapBytes, bytes);
    return bytes - this.#leastHeapBytes > (this.program.memoryMb * 2 ** 20) / 4;
  }

  #apply(kind: Entry, json: string): Promise<unknown> {
    const entry = this.#entry;
    if (!entry) return settled;
    // isolated-vm records its caller's stack, which costs more than the rest of entering. A promise job has none.
    const applied = settled.then(entry.apply.bind(entry, undefined, [kind, json], undefined));
    this.#threadTime.during(applied);
    return applied;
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

  #open(restorable: boolean): Promise<void> {
    this.#lifetime = this.sharesContext ? "shared" : restorable ? "restored" : "single";
    const opened = this.#makeContext();
    this.#threadTime.during(opened);
    // Nobody waits for an isolate that is evicted meanwhile.
    opened.catch(() => this.dispose());
    return opened;
  }

  /** Never blocks this thread: under a debugger the isolate may be paused, and this thread must resume it. */
  async #makeContext(): Promise<void> {
    const [runtime, module] = await this.#scripts;
    const context = await this.#isolate.createContext({ inspector: this.program.debug !== undefined });
    const [install, loadModule] = await Promise.all([
      runtime.run(context, asReference),
      module.run(context, asReference),
    ]);
    const args = [this.#sendMessage, loadModule.derefInto({ release: true }), this.#lifetime];
    this.#entry = await install.apply(undefined, args, { result: asReference });
    install.release();
    context.release();
  }
}
