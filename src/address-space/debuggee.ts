import type ivm from "isolated-vm";
import type { DebugPlan } from "./protocol.ts";
import { Session, type Probe } from "./probe.ts";

const pollMs = 50;

/**
 * The isolate that a debugger is attached to. A debugger sees one isolate, so all inspected calls share this one, each
 * in its own context; that is what lets breakpoints last from call to call, and into an exit that another one causes.
 */
export class Debuggee {
  readonly #isolate: ivm.Isolate;
  /** The debugger's session. It outlasts each connection, since one cannot be opened on a running isolate. */
  readonly #debuggerSession: ivm.InspectorSession;
  readonly #ownSession: Session;
  readonly #attached = Promise.withResolvers<undefined>();
  readonly #seenUrls = new Set<string>();

  constructor(isolate: ivm.Isolate, send: (json: string) => void) {
    this.#isolate = isolate;
    // Our breakpoints are used once. The isolate stays paused until the debugger's session resumes it.
    this.#ownSession = new Session(isolate, (method) => {
      if (method === "Debugger.paused") void this.#ownSession.ask("Debugger.disable");
    });
    this.#debuggerSession = isolate.createInspectorSession();
    this.#debuggerSession.onNotification = send;
    this.#debuggerSession.onResponse = (_id, json) => send(json);
    // isolated-vm can miss a message that arrives just as it pauses. The next message wakes it, so keep sending some.
    setInterval(() => void this.#ownSession.ask("Runtime.getIsolateId"), pollMs).unref();
  }

  /** Takes a message of the inspector protocol, which the host has checked for an id and a method. */
  receive(json: string): void {
    if (this.#isolate.isDisposed) return;
    const { method } = JSON.parse(json) as { method: string };
    this.#debuggerSession.dispatchProtocolMessage(json);
    if (method === "Runtime.runIfWaitingForDebugger") this.#attached.resolve(undefined);
  }

  probe(plan: DebugPlan): Probe {
    return { isolate: this.#isolate, ready: this.#prepare(plan), renewable: true, release: () => undefined };
  }

  /** Stops at a module's first statement: a debugger needs that time to read the source map and place breakpoints. */
  async #prepare({ url, entryLines }: DebugPlan): Promise<void> {
    await this.#attached.promise;
    if (this.#seenUrls.has(url)) return;
    this.#seenUrls.add(url);
    await Promise.all([
      this.#ownSession.ask("Debugger.enable"),
      ...entryLines.map((lineNumber) => this.#ownSession.ask("Debugger.setBreakpointByUrl", { url, lineNumber })),
    ]);
  }
}
