export type Method = "GET" | "POST" | "PUT" | "DELETE";

/** A service's method, and the path that follows `/zmfrest/`. */
export type Route = readonly [Method, string];

/** Reads `component/history` or `PUT package/lock`. Gives the problem as text. */
export function readRoute(typed: string): Route | string {
  // No dots, escapes or parameters, so that no other spelling reaches a known path or leaves zmf.url.
  const [, method = "GET", path] = /^(?:(GET|POST|PUT|DELETE) +)?\/?((?:[\w-]+\/)*[\w-]+)$/.exec(typed.trim()) ?? [];
  if (path === undefined || path.length > 200) {
    return 'should be what follows /zmfrest/, such as "component/history" or "PUT package/lock".';
  }
  const route = [method, path] as Route;
  return /^log(?:on|off)$/i.test(path) ? "is not a service: the host logs in by itself." : route;
}
