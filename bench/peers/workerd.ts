// workerd on the loopback address, with a path for each exit.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { scratch } from "../measure.ts";
import { replies, workloads, type Workload } from "./exits.ts";
import { scriptOf } from "./script.ts";

const date = "2026-01-01";

// The services are another worker in the same process, reached by RPC.
const services = `import { WorkerEntrypoint } from "cloudflare:workers";
const replies = ${JSON.stringify(replies)};
export default class extends WorkerEntrypoint { ask(request) { return replies[request]; } }`;

const pathOf = ({ point }: Workload): string => `/exits/${point}`;
const all = [workloads.field, workloads.chain, workloads.services];

const workerOf = (exits: Workload[]): string => `const exits = {
${exits.map((exit) => `"${pathOf(exit)}": ${scriptOf(exit)},`).join("\n")}
};
export default {
  async fetch(request, env) {
    const json = await exits[new URL(request.url).pathname](await request.text(), (text) => env.services.ask(text));
    return new Response(json, { headers: { "content-type": "application/json" } });
  },
};`;

// A worker that is loaded without a name is never used again.
const loader = `const sources = ${JSON.stringify(Object.fromEntries(all.map((exit) => [pathOf(exit), workerOf([exit])])))};
export default {
  fetch(request, { loader, services }) {
    const modules = { "exits.js": sources[new URL(request.url).pathname] };
    const code = { compatibilityDate: "${date}", mainModule: "exits.js", modules, env: { services }, globalOutbound: null };
    return loader.get(null, () => code).getEntrypoint().fetch(request);
  },
};`;

const config = `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "services", worker = (compatibilityDate = "${date}", modules = [(name = "s", esModule = embed "services.js")])),
    (name = "main", worker = (
      compatibilityDate = "${date}",
      modules = [(name = "m", esModule = embed "main.js")],
      bindings = [(name = "services", service = "services"), (name = "loader", workerLoader = ())],
    )),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** With `new`, each request gets a worker of its own. With `warm`, one worker serves them all. */
export async function startWorkerd(worker: "new" | "warm"): Promise<{ port: number; pid?: number }> {
  const cwd = scratch({
    "config.capnp": config,
    "services.js": services,
    "main.js": worker === "new" ? loader : workerOf(all),
  });
  const program = createRequire(import.meta.url)("workerd").default;
  const args = ["serve", "config.capnp", "--experimental", "--control-fd=3"];
  const child = spawn(program, args, { cwd, stdio: ["ignore", "inherit", "inherit", "pipe"] });
  process.once("exit", () => child.kill("SIGKILL"));
  for await (const line of createInterface(child.stdio[3] as Readable)) {
    const { event, port } = JSON.parse(line);
    if (event === "listen") return { port, pid: child.pid };
  }
  throw new Error("workerd ended before it listened.");
}
