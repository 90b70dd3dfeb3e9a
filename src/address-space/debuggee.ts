import type ivm from "isolated-vm";
import type { DebugPlan } from "./protocol.ts";
import { Session, type Probe } from "./probe.ts";

const nudgeMs = 50;

/**
 * The isolate that a debugger is attached to. A debugger sees one isolate, so all inspected calls share this one, each
 * in its own context; that is what lets breakpoints last from call to call, and into an exit that another one causes.
 */
export class Debuggee {
  readonly #isolate: ivm.Isolate;
  /** The debugger's session. It outlasts each connection, since one cannot be opened on a running isolate. */
  readonly #theirs: ivm.InspectorSession;
  readonly #ours: Session;
  readonly #attached = Promise.withResolvers<undefined>();
  readonly #seenUrls = new Set<string>();

  constructor(isolate: ivm.Isolate, send: (json: string) => void) {
    this.#isolate = isolate;
    // Our breakpoints serve for one stop. The pause holds for as long as the debugger's own session wants it.
    this.#ours = new Session(isolate, (method) => {
      if (method === "Debugger.paused") void this.#ours.ask("Debugger.disable");
    });
    this.#theirs = isolate.createInspectorSession();
    this.#theirs.onNotification = send;
    this.#theirs.onResponse = (_id, json) => send(json);
    // isolated-vm can sleep through a message that arrives just as it pauses, until the next one comes.
    setInterval(() => void this.#ours.ask("Runtime.getIsolateId"), nudgeMs).unref();
  }

  /** Takes a message of the inspector protocol, which the host has checked for an id and a method. */
  receive(json: string): void {
    if (this.#isolate.isDisposed) return;
    const { method } = JSON.parse(json) as { method: string };
    this.#theirs.dispatchProtocolMessage(json);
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
      this.#ours.ask("Debugger.enable"),
      ...entryLines.map((lineNumber) => this.#ours.ask("Debugger.setBreakpointByUrl", { url, lineNumber })),
    ]);
  }
}
