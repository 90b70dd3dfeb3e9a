import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { attach } from "../host/supervisor/inspector/support.ts";
import { folder, root } from "../support/project.ts";

test("HLLX_INSPECT stops a test in its exit, past every time limit, and shows fields and blocks", async () => {
  const dir = folder({
    "hllx.yaml": "limits: { wallMs: 200 }\nexits: { PCRE0101: exit.ts }",
    "exit.ts": `export default ({ data }) => {
      const own = new Proxy({}, { ownKeys: () => [(data.packageTitle = "Trap ran")] });
      return { shortMsg: data.packageTitle, longMsg: typeof own };
    };`,
    "exit.test.js": `import { expect, test } from "vitest";
      const { testHost } = await import(${JSON.stringify(join(root, "src/testing/index.ts"))});
      test("says", async () => {
        const result = await testHost().call("PCRE0101", { packageTitle: "Mine", packageDesc: ["one", "two"] });
        expect(result).toProceed({ shortMsg: "Mine" });
      });`,
    "vitest.config.mjs":
      "export default { test: { testTimeout: 200, server: { deps: { external: [/src.testing/] } } } };",
  });
  symlinkSync(join(root, "node_modules"), join(dir, "node_modules"), "junction");
  const vitest = spawn(process.execPath, [join(root, "node_modules/vitest/vitest.mjs"), "run", "--no-cache"], {
    cwd: dir,
    env: { ...process.env, HLLX_INSPECT: "any" },
  });
  const closed = once(vitest, "close");
  onTestFinished(async () => void (vitest.kill(), await closed));
  let output = "";
  for (const stream of [vitest.stdout, vitest.stderr]) stream.on("data", (text) => (output += text));
  await vi.waitFor(() => expect(output).toMatch(/ws:\S+\n/), { timeout: 50_000 });

  const client = await attach(/ws:\S+/.exec(output)[0]);
  await client.start();
  await client.paused();
  await client.breakAt(pathToFileURL(join(dir, "exit.ts")).href, 3);
  await client.ask("Debugger.resume");
  const [frame] = (await client.take(({ method }) => method === "Debugger.paused")).params.callFrames;
  async function expand({ objectId }) {
    const { result } = await client.ask("Runtime.getProperties", {
      objectId,
      generatePreview: true,
      ownProperties: true,
    });
    return Object.fromEntries(result.map(({ name, value }) => [name, value]));
  }
  const locals = Object.assign(
    {},
    ...(await Promise.all(frame.scopeChain.slice(0, 2).map(({ object }) => expand(object)))),
  );
  expect(JSON.stringify(locals.data)).not.toMatch(/proxy/i);
  const fields = await expand(locals.data);
  expect(fields.packageTitle.value).toBe("Mine");
  const blocks = await expand(fields.packageDesc);
  expect(blocks.length.value).toBe(2);
  expect(JSON.stringify(blocks)).not.toMatch(/proxy/i);
  const first = await expand(blocks[0]);
  expect(first.text.value).toBe("one");
  expect((await expand(first.next)).text.value).toBe("two");
  await expand(locals.own);

  await sleep(300);
  await client.ask("Debugger.resume");
  expect((await closed)[0], output).toBe(0);
});
