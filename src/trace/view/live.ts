// The server behind `hllx trace view --follow`.
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { gunzipSync, gzipSync } from "node:zlib";
import { HllxError, messageOf } from "../../common/errors.ts";
import type { StoredCall } from "../stored.ts";
import { pageFrame } from "./frame.ts";
import { type NewRows, type Row, rowOf } from "./row.ts";
import type { ViewedCall } from "./viewed-call.ts";

export interface LivePage {
  /** Holds a secret, without which the server gives nothing. */
  url: string;
  add(call: StoredCall): void;
  close(): void;
}

interface LiveOptions {
  port?: number;
  /** Called each time that a call is shown, so that it sees the source files as they are then. */
  viewed: (call: StoredCall) => Promise<ViewedCall>;
  /** Beyond either limit, the oldest calls leave the page. */
  maxCalls?: number;
  maxPackedBytes?: number;
}

const loopback = "127.0.0.1";
const headers = {
  "cache-control": "no-store",
  "content-security-policy": "frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** Any web page can reach loopback. It gives itself away by its Origin or, if its name points here, by its Host. */
function isFromOwnPage({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return /^(?:localhost|127\.0\.0\.1)(?::\d+)?$/i.test(host) && (origin === undefined || origin === `http://${host}`);
}

export async function serveLivePage(options: LiveOptions): Promise<LivePage> {
  const { port = 0, viewed, maxCalls = 10_000, maxPackedBytes = 200_000_000 } = options;
  const { start, end } = await pageFrame({ live: true });
  const root = `/${randomBytes(16).toString("hex")}/`;
  /** Calls are numbered from 0 as they arrive. `first` is the number of `held[0]`. */
  const held: { row: Row; packed: Buffer }[] = [];
  let [first, packedBytes] = [0, 0];

  function isBelowRoot(url: string): boolean {
    const given = Buffer.from(url).subarray(0, root.length);
    return given.length === root.length && timingSafeEqual(given, Buffer.from(root));
  }

  async function answer(request: IncomingMessage): Promise<[status: number, type: string, body: string]> {
    const { method, url = "" } = request;
    if (!isFromOwnPage(request) || !isBelowRoot(url)) return [403, "text/plain", "Open the address that hllx printed."];
    if (method !== "GET") return [405, "text/plain", "Only GET is allowed."];
    if (url === root) return [200, "text/html", start + end];
    const [, kind, digits] = /^(rows|calls)\/(\d{1,15})$/.exec(url.slice(root.length)) ?? [];
    const at = Number(digits) - first;
    if (kind === "rows") {
      const rows = held.slice(Math.max(0, at)).map(({ row }) => row);
      return [200, "application/json", JSON.stringify({ first, next: first + held.length, rows } satisfies NewRows)];
    }
    const packed = held[at]?.packed;
    if (!packed) return [404, "text/plain", "The page no longer holds it."];
    const call = JSON.parse(gunzipSync(packed).toString()) as StoredCall;
    return [200, "application/json", JSON.stringify(await viewed(call))];
  }

  const server = createServer((request, response) => {
    void answer(request)
      .catch((error: unknown) => [500, "text/plain", messageOf(error)] as const)
      .then(([status, type, body]) => {
        response.writeHead(status, { ...headers, "content-type": `${type}; charset=utf-8` }).end(body);
      });
  });
  try {
    await once(server.listen(port, loopback), "listening");
  } catch (cause) {
    const message = `The page cannot be served on port ${port}: ${messageOf(cause)}. Without --port, a free one is taken.`;
    throw new HllxError("BAD_STATE", message, { cause });
  }

  return {
    url: `http://${loopback}:${(server.address() as AddressInfo).port}${root}`,
    add(call) {
      // Copied, because zlib's result is a view of a larger buffer.
      const packed = Buffer.copyBytesFrom(gzipSync(JSON.stringify(call), { level: 1 }));
      held.push({ row: rowOf(call), packed });
      packedBytes += packed.length;
      for (; held.length > maxCalls || packedBytes > maxPackedBytes; first++) {
        packedBytes -= held.shift()?.packed.length ?? 0;
      }
    },
    close: () => server.close().closeAllConnections(),
  };
}
