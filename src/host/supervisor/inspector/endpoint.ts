// What a debugger finds on the port, and who is let in.
import type { IncomingMessage } from "node:http";

export const loopback = "127.0.0.1";

/**
 * A web page can reach loopback too. It gives itself away by its Origin or, if it has pointed its own name at this
 * machine, by its Host. Editors send no Origin, and Chrome's own tools send theirs.
 */
export function isFromDebugger({ headers: { host = "", origin } }: IncomingMessage): boolean {
  const isLocal = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::\d+)?$/i.test(host);
  return isLocal && (origin === undefined || origin === "devtools://devtools");
}

export interface Target {
  port: number;
  /** The secret path. */
  id: string;
}

export function socketUrl({ port, id }: Target): string {
  return `ws://${loopback}:${port}/${id}`;
}

/** The answer to one of the requests by which debuggers look for a target. */
export function discover(path: string, target: Target | undefined): unknown {
  if (path === "/json/version") return { Browser: `node.js/${process.version}`, "Protocol-Version": "1.1" };
  if (path !== "/json" && path !== "/json/list") return undefined;
  if (!target) return [];
  const address = `${loopback}:${target.port}/${target.id}`;
  return [
    {
      id: target.id,
      // The type for which debuggers expect a bare V8, with no page.
      type: "node",
      title: "hllx",
      description: "hllx enclave",
      url: "file://",
      webSocketDebuggerUrl: socketUrl(target),
      devtoolsFrontendUrl: `devtools://devtools/bundled/js_app.html?v8only=true&ws=${address}`,
    },
  ];
}
