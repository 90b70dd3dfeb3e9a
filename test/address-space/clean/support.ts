import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createHost } from "hllx";
import { afterAll, beforeAll, vi } from "vitest";
import { callsBeforeReuse } from "../../../src/address-space/protocol.ts";
import { javascript } from "../../../src/languages/javascript/language.ts";
import { writeFiles } from "../../support/project.ts";

/** An exit cannot tell which context it is in, or when its top level ran. This wraps its runtime, to print both. */
const namingContext = (runtime) => `((install, name) => (post, ...rest) => {
  let ranAhead = false;
  const enter = install((kind, json) => {
    if (kind === "ending") {
      post("output", '["context ' + name + " " + ranAhead + '"]');
      ranAhead = false;
    }
    post(kind, json);
  }, ...rest);
  return (kind, json) => {
    ranAhead ||= kind === "preload";
    return enter(kind, json);
  };
})(${runtime}, String(Math.random()))`;

/**
 * One host for a whole test file. The `call` that it returns adds `context` to each result: a name for the V8 context
 * that the call ran in. It also adds `ranAhead`: whether the module's top level ran before the call.
 */
export function hostNamingContexts(config, files) {
  const dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
  const { prepare } = javascript;
  let host;
  let spy;
  beforeAll(async () => {
    spy = vi.spyOn(javascript, "prepare").mockImplementation(async (...args) => {
      const setup = await prepare(...args);
      return { ...setup, runtime: namingContext(setup.runtime) };
    });
    writeFiles(dir, { "hllx.yaml": JSON.stringify({ addressSpace: { workers: 1 }, ...config }), ...files });
    host = await createHost({ dir });
  });
  afterAll(async () => {
    spy.mockRestore();
    await host?.close();
    rmSync(dir, { recursive: true, force: true });
  });
  async function call(point, data) {
    const result = await host.call(point, data);
    const isName = (line) => line.startsWith("context 0.");
    const [, context, ranAhead] = result.output.find(isName)?.split(" ") ?? [];
    return { ...result, output: result.output.filter((line) => !isName(line)), context, ranAhead: ranAhead === "true" };
  }
  /** Calls an exit until its context is kept. An exit's first calls, and an isolate's first, get new contexts. */
  async function warm(point, data) {
    const seen = new Set();
    for (let count = 0; count < callsBeforeReuse + 10; count++) {
      const { context } = await call(point, data);
      if (context && seen.has(context)) return;
      seen.add(context);
    }
    throw new Error(`${point} never kept its context`);
  }
  return { call, warm };
}
