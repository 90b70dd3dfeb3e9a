// Many exit bodies in one project, each of which can run in Node, on a real host, in a replay and in the test kit.
import { afterAll, beforeAll } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { Replayer } from "../../src/tools/replay/index.ts";
import { readCall } from "../../src/trace/read.ts";
import { sharedHost } from "../exit/runtime/support.ts";

const prelude = `const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const log = (value) => console.log(JSON.stringify(value));`;

/** `points` has each point's definition, less its module. The first is the default. */
export function tracedBodies(points = { PCRE00XM: {} }) {
  const bodies = [];
  const exits = Object.entries(points).map(([point, definition]) => [point, { module: "main.js", ...definition }]);
  const project = sharedHost(() => ({
    "hllx.yaml": JSON.stringify({ exits: Object.fromEntries(exits), limits: { cpuMs: 20_000, wallMs: 50_000 } }),
    "main.js": `${prelude} const kept = {};
      const bodies = [${bodies.map((body) => `async (call) => {\n${body}\n}`)}];
      export default (call) => bodies[call.userid.slice(1)](call);`,
  }));
  let replayer;
  beforeAll(async () => {
    await project.host.command("HT,ON");
    replayer = new Replayer(loadConfig(project.dir));
  });
  afterAll(() => replayer.close());

  return function define(body, point = exits[0][0]) {
    const userid = `U${bodies.push(body) - 1}`;
    return {
      /** The result, with the stored record of its call. */
      async onHost() {
        const result = await project.host.call(point, {}, { userid });
        return { ...result, record: await readCall(result.trace, { dir: project.dir }) };
      },
      replay: async (record) => (await replayer.replay({ ...record, userid })).replay,
      async inKit(options = {}, stub = () => undefined) {
        const host = (await import("hllx/testing")).testHost({ dir: project.dir, userid, ...options });
        stub(host);
        return host.call(point, {});
      },
      /** What it prints. */
      async inNode() {
        const output = [];
        await new Function("console", `${prelude} return (async () => {${body}\n})()`)({
          log: (line) => output.push(line),
        });
        return output;
      },
    };
  };
}
