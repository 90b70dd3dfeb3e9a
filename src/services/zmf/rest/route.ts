// The method and path of a service that has no table here, from an exit or from hllx.yaml.
import { tables } from "../tables/index.ts";
import { routeOf, type Method, type Route } from "./paths.ts";

/** Reads `component/history` or `PUT package/promote/lock`. Gives the problem as text. */
export function readRoute(name: string, typed: string): Route | string {
  // No dots, escapes or parameters, so that no other spelling reaches a known path or leaves zmf.url.
  const [, method = "GET", path] = /^(?:(GET|POST|PUT|DELETE) +)?\/?((?:[\w-]+\/)*[\w-]+)$/.exec(typed.trim()) ?? [];
  if (path === undefined || path.length > 200) {
    return 'should be what follows /zmfrest/, such as "component/history" or "PUT package/lock".';
  }
  const lower = path.toLowerCase();
  if (lower === "logon" || lower === "logoff") return "is not a service: the host logs in by itself.";
  const owner = [...tables.values()].find(
    (table) => routeOf(table).join().toLowerCase() === `${method.toLowerCase()},${lower}`,
  );
  return owner && owner.name !== name ? `is that of ${owner.name}. Call it by that name.` : [method as Method, path];
}

/** The route that an exit gave to `zmf.service`, if any. Gives the problem as text. */
export function exitRoute(name: string, path: unknown): Route | string | undefined {
  if (path === undefined || path === null) return undefined;
  const route = readRoute(name, typeof path === "string" ? path : "");
  if (typeof route === "string") return `The path ${route}`;
  // Its tags are unknown, so allow.datasets and the profiles of data sets could not be checked.
  return /^dss/i.test(route[1]) ? "Only zmf.paths in hllx.yaml can give the path of a data set service." : route;
}
