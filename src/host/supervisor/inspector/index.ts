// The port for a debugger. Only --inspect and the test kit load this; no other way in can give a host one.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, STATUS_CODES, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocketServer, type WebSocket } from "ws";
import { HllxError, messageOf } from "../../../common/errors.ts";
import type { DebugRelay } from "../address-space.ts";
import { DataPresenter, type Command } from "./data-presenter.ts";
import { debugProgram } from "./debug-program.ts";
import { discover, isFromDebugger, loopback, socketUrl, type Target } from "./endpoint.ts";

/** The port that Chrome and VS Code try by default. */
export const defaultPort = 9229;

export function waitingMessage(url: string): string {
  return `Debugger listening on ${url}\nWaiting for it: open chrome://inspect, or attach from VS Code.`;
}

const maxMessageBytes = 4_000_000;

/** Commands that undo what a debugger has set up, and let a paused exit go on. */
const farewell = ["Debugger.disable", "Profiler.disable", "Runtime.disable"];
/** Debuggers count up from 0 or 1, so the answers to these are known for ours. */
const ownId = -1;

/** Passes the inspector protocol between one debugger and the enclave. */
export class Inspector implements DebugRelay {
  readonly adapt = debugProgram;
  readonly #server = createServer((request, response) => this.#answer(request, response));
  readonly #sockets = new WebSocketServer({ noServer: true, maxPayload: maxMessageBytes });
  readonly #onWaiting: (url: string) => void;
  #target: (Target & { send(json: string): void; presenter: DataPresenter }) | undefined;
  #client: WebSocket | undefined;

  /** `onWaiting` is told the address whenever a call begins to wait for a debugger. Port 0 is any free one. */
  static async open(
    port: number,
    onWaiting: (url: string) => void,
    advice = "Name another with --inspect-port.",
  ): Promise<Inspector> {
    const inspector = new Inspector(onWaiting);
    try {
      await once(inspector.#server.listen(port, loopback), "listening");
    } catch (cause) {
      const why = (cause as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : messageOf(cause);
      const message = `The debugger's port ${port} cannot be opened: ${why}. ${advice}`;
      throw new HllxError("BAD_INPUT", message, { cause });
    }
    return inspector;
  }

  private constructor(onWaiting: (url: string) => void) {
    this.#onWaiting = onWaiting;
    this.#server.on("upgrade", (request, socket, head) => this.#upgrade(request, socket, head));
  }

  offer(send: (json: string) => void): () => void {
    this.#dismiss();
    const { port } = this.#server.address() as AddressInfo;
    const target = (this.#target = { port, id: randomUUID(), send, presenter: new DataPresenter(send) });
    this.#onWaiting(socketUrl(target));
    return () => (this.#target === target ? this.#dismiss() : undefined);
  }

  tell(json: string): void {
    const message = this.#target?.presenter.message(json);
    if (message !== undefined) this.#client?.send(message);
  }

  close(): void {
    this.#dismiss();
    this.#server.close();
    this.#server.closeAllConnections();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #dismiss(): void {
    const client = this.#client;
    this.#target = this.#client = undefined;
    client?.close(1001, "The enclave has ended.");
    // A debugger that does not answer must not keep the command from ending.
    if (client) setTimeout(() => client.terminate(), 500).unref();
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    if (!isFromDebugger(request)) return void response.writeHead(403).end();
    const found = discover((request.url ?? "").replace(/\/?(?:\?.*)?$/, ""), this.#target);
    if (found === undefined) return void response.writeHead(404).end();
    const body = JSON.stringify(found);
    // Chrome's discovery does not read a chunked reply.
    response
      .writeHead(200, { "Content-Type": "application/json", "Content-Length": Buffer.byteLength(body) })
      .end(body);
  }

  #upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    const refuse = (status: number): void => {
      socket.on("error", () => socket.destroy());
      socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => socket.destroy());
    };
    const target = this.#target;
    if (!isFromDebugger(request)) return refuse(403);
    if (!target || request.url !== `/${target.id}`) return refuse(404);
    if (this.#client) return refuse(409);
    this.#sockets.handleUpgrade(request, socket, head, (client) => {
      this.#client = client;
      client.on("error", () => client.terminate());
      client.on("message", (data: Buffer) => {
        const command = readCommand(data.toString());
        if (command) void target.presenter.command(command);
        else client.send('{"error":{"code":-32600,"message":"A message is JSON with an id and a method."}}');
      });
      client.on("close", () => {
        if (this.#client !== client) return;
        this.#client = undefined;
        for (const method of farewell) target.send(JSON.stringify({ id: ownId, method }));
      });
    });
  }
}

/** The command in a message, or undefined if it is none. */
function readCommand(text: string): Command | undefined {
  try {
    const { id, method, params } = JSON.parse(text) as Record<string, unknown>;
    const isCommand = typeof id === "number" && id >= 0 && id === (id | 0) && typeof method === "string";
    return isCommand ? ({ id, method, params } as Command) : undefined;
  } catch {
    return undefined;
  }
}
