// `data` and its blocks are proxies, and a chain keeps its blocks private, so V8 would show a debugger how they are made.
// This changes the debugger's messages to show what they hold. The enclave has no part in it, so other calls pay nothing.

/** The parts of the protocol's RemoteObject, and of its previews, that matter here. */
interface Remote {
  type?: string;
  subtype?: string;
  className?: string;
  description?: string;
  objectId?: string;
  value?: unknown;
}

interface Answer {
  id?: number;
  result?: { result?: Remote; internalProperties?: { name: string; value?: Remote }[] };
}

export interface Command {
  id: number;
  method: string;
  params?: { objectId?: string };
}

/** For the class of a proxy's handler, or for a chain: the source of a function that copies what it holds. */
const copiers = new Map([
  ["DataArea", "function () { return { ...this }; }"],
  ["Link", "function () { return { ...this, next: this.next }; }"],
  ["Chain", 'function () { return Symbol.for("hllx.plain") in this ? [...this] : this; }'],
]);

/** Stands between one debugger and the isolate. */
export class DataPresenter {
  readonly #send: (json: string) => void;
  readonly #kinds = new Map<string, "proxy" | "Chain">();
  readonly #waiting = new Map<number, (answer: Answer) => void>();
  /** Debuggers use no negative ids, and the inspector uses -1. */
  #lastId = -1;

  constructor(send: (json: string) => void) {
    this.#send = send;
  }

  /** Passes a debugger's command on. One that lists the properties of data lists those of a copy. */
  async command(command: Command): Promise<void> {
    const objectId = command.method === "Runtime.getProperties" ? command.params?.objectId : undefined;
    const copy = objectId !== undefined && this.#kinds.has(objectId) ? await this.#copy(objectId) : undefined;
    this.#send(JSON.stringify(copy ? { ...command, params: { ...command.params, objectId: copy } } : command));
  }

  /** What the debugger gets for a message of the isolate. Undefined for the answer to a command of our own. */
  message(json: string): string | undefined {
    if (json.startsWith('{"id":-')) {
      const answer = JSON.parse(json) as Answer;
      this.#waiting.get(answer.id ?? 0)?.(answer);
      this.#waiting.delete(answer.id ?? 0);
      return undefined;
    }
    if (!/"subtype":"proxy"|"className":"Chain"/.test(json)) return json;
    return JSON.stringify(JSON.parse(json, (_key, value: unknown) => this.#relabel(value as Remote | null)));
  }

  #relabel(value: Remote | null): Remote | null {
    if (value?.type !== "object") return value;
    if (value.objectId && /^Chain$/.test(value.className ?? "")) this.#kinds.set(value.objectId, "Chain");
    if (value.subtype !== "proxy") return value;
    if (value.objectId) this.#kinds.set(value.objectId, "proxy");
    const label = (text: unknown): string | undefined =>
      typeof text === "string"
        ? text.replace(/^Proxy(?:\((.*)\))?$/, (_, name?: string) => name ?? "Object")
        : undefined;
    return { ...value, subtype: undefined, description: label(value.description), value: label(value.value) };
  }

  /** The id of a copy. An exit's own proxy gets none, since reading it would run the exit's code. */
  async #copy(objectId: string): Promise<string | undefined> {
    let kind: string | undefined = this.#kinds.get(objectId);
    if (kind === "proxy") {
      const { result } = await this.#ask("Runtime.getProperties", { objectId, ownProperties: true });
      kind = result?.internalProperties?.find(({ name }) => name === "[[Handler]]")?.value?.className;
    }
    const functionDeclaration = copiers.get(kind ?? "");
    if (!functionDeclaration) return undefined;
    const { result } = await this.#ask("Runtime.callFunctionOn", { objectId, functionDeclaration, silent: true });
    return result?.result?.objectId;
  }

  #ask(method: string, params: object): Promise<Answer> {
    const id = --this.#lastId;
    this.#send(JSON.stringify({ id, method, params }));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }
}
