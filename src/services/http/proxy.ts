// Which proxy a request goes through, by the variables that curl and most other tools read.
import { BlockList, isIP } from "node:net";

export function isLoopback({ hostname }: URL): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
}

interface ProxyEnvironment {
  /** That of hllx.yaml. Defaults to 1. */
  version?: number;
  variable: (name: string) => string;
}

/** Undefined for a direct connection. An error does not repeat the variable's value, which may hold a password. */
export function proxyFor(url: URL, { version = 1, variable }: ProxyEnvironment): URL | undefined {
  // A version 1 project may have the variables set for other tools, and rely on connecting directly.
  const nodeOptions = [...process.execArgv, ...variable("NODE_OPTIONS").split(/\s+/)];
  const isAskedFor = variable("NODE_USE_ENV_PROXY") === "1" || nodeOptions.includes("--use-env-proxy");
  if ((version < 2 && !isAskedFor) || isLoopback(url)) return undefined;
  const exceptions = (variable("no_proxy") || variable("NO_PROXY")).toLowerCase().split(/[\s,]+/);
  if (exceptions.some((entry) => covers(entry, url))) return undefined;
  const names = [...(url.protocol === "https:" ? ["https_proxy", "HTTPS_PROXY"] : []), "http_proxy", "HTTP_PROXY"];
  const name = names.find((each) => variable(each));
  if (name === undefined) return undefined;
  const typed = variable(name);
  const proxy = URL.parse(typed.includes("://") ? typed : `http://${typed}`);
  if (proxy && /^https?:$/.test(proxy.protocol)) return proxy;
  throw new Error(`the host's environment variable ${name} should be a URL such as http://proxy.example.com:3128`);
}

/** Whether an entry of NO_PROXY names this host: `*`, a domain, an address or a range, with an optional port. */
function covers(entry: string, url: URL): boolean {
  if (entry === "*") return true;
  const [, name = entry, port] = /^([^:]+|\[.+\]):(\d+)$/.exec(entry) ?? [];
  if (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80"))) return false;
  const host = url.hostname.replace(/[[\]]/g, "");
  const family = isIP(host);
  if (family === 0) return name !== "" && `.${host}`.endsWith(`.${name.replace(/^\*?\./, "")}`);
  const allBits = family === 4 ? 32 : 128;
  const [, address = "", bits = allBits] = /^\[?([\da-f.:]+)\]?(?:\/(\d+))?$/.exec(name) ?? [];
  if (isIP(address) !== family || Number(bits) > allBits) return false;
  const type = family === 4 ? "ipv4" : "ipv6";
  const range = new BlockList();
  range.addSubnet(address, Number(bits), type);
  return range.check(host, type);
}
