import { mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createHost } from "hllx";
import { afterAll, beforeAll, expect, test } from "vitest";
import { pointsOf } from "../../src/areas/points.ts";
import { loadConfig } from "../../src/config/load.ts";
import { Replayer } from "../../src/tools/replay/index.ts";
import { readCall } from "../../src/trace/read.ts";
import { httpServer } from "../support/http-server.ts";
import { root, writeFiles } from "../support/project.ts";
import { answerer, packages } from "./table.ts";

// Each package has an exit of its own, so that it gets only the globals that its own bundle names.
const points = ["PCRE", "FREZ", "BULD", "APRV", "PROM"].flatMap((area) => pointsOf(area).map(({ name }) => name));
const rows = Object.entries(packages).map(([name, row], index) => ({ name, point: points[index], ...row }));

let dir, server, host, replayer;

beforeAll(async () => {
  server = await httpServer(answerer());
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  symlinkSync(join(root, "node_modules"), join(dir, "node_modules"), "junction");
  const exits = {};
  for (const { name, point, imports, job } of rows) {
    exits[point] = { module: `${name}.js`, allow: { http: [server.origin] } };
    const source = `import ${imports} from "${name}";
      const origin = "${server.origin}";
      async function job() { ${job} }
      export default async () => console.log(JSON.stringify(await job()));`;
    writeFiles(dir, { [`${name}.js`]: source });
  }
  writeFiles(dir, { "hllx.yaml": JSON.stringify({ exits, limits: { cpuMs: 20_000, wallMs: 50_000 } }) });
  host = await createHost({ dir });
  await host.command("HT,Y");
  replayer = new Replayer(loadConfig(dir));
});

afterAll(async () => {
  await Promise.all([host?.close(), replayer?.close(), server.close()]);
  rmSync(dir, { recursive: true, force: true });
});

test.each(rows)("$name does its job in an exit, and replays exactly", async ({ point, gives }) => {
  const { failure, warnings, output, trace } = await host.call(point, {}, { userid: "WSER58" });
  expect({ failure, warnings }).toEqual({ warnings: [] });
  expect(JSON.parse(output[0])).toEqual(gives);

  const sent = server.requests.length;
  const { replay } = await replayer.replay(await readCall(trace, { dir }));
  expect(replay).toMatchObject({ same: true, differences: [] });
  expect(server.requests).toHaveLength(sent);
});
