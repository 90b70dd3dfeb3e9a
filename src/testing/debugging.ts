// HLLX_INSPECT and HLLX_TRACE, which debug an exit from a test without a change to the test.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { vi } from "vitest";
import { HllxError } from "../common/errors.ts";
import { silentLog } from "../common/log.ts";
import type { Config } from "../config/load.ts";
import type { Inspector } from "../host/supervisor/inspector/index.ts";
import type { CallRecord } from "../trace/record.ts";

/** The value of a variable, or undefined if it means "off". */
function switchOf(name: string): string | undefined {
  const value = process.env[name]?.trim() ?? "";
  return /^(0|false|no|off|)$/i.test(value) ? undefined : value;
}

async function openInspector(value: string): Promise<Inspector> {
  const { Inspector, defaultPort, waitingMessage } = await import("../host/supervisor/inspector/index.ts");
  const port = /^(1|true|yes|on)$/i.test(value) ? defaultPort : value === "any" ? 0 : Number(value);
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new HllxError("BAD_INPUT", "HLLX_INSPECT should be 1, the number of a port, or any.");
  }
  // vitest reads these as each test is declared, which is after the test file has imported the kit.
  vi.setConfig({ testTimeout: 0, hookTimeout: 0 });
  const advice = "Run one test file at a time, or give HLLX_INSPECT another port.";
  return Inspector.open(port, (url) => process.stderr.write(`${waitingMessage(url)}\n`), advice);
}

const inspect = switchOf("HLLX_INSPECT");

/** The debugger's port, if HLLX_INSPECT asks for one. It closes with this process. */
export const inspector = inspect === undefined ? undefined : await openInspector(inspect);

export const isTracing = (): boolean => switchOf("HLLX_TRACE") !== undefined;

/**
 * Adds the records of one `host.call` to the project's trace, writes their page, and prints where that is. Returns the
 * reference of the last record.
 */
export async function writeTrace(config: Config, records: readonly CallRecord[]): Promise<string | undefined> {
  const [{ openTracer }, { readCall }, { writePage }] = await Promise.all([
    import("../trace/index.ts"),
    import("../trace/read.ts"),
    import("../trace/view/write-page.ts"),
  ]);
  const { dir, stateDir, traceDir, codePage } = config;
  const tracer = openTracer({ stateDir, traceDir, codePage, sizes: config.trace, log: silentLog });
  const references = records.flatMap((record) => tracer.write(record) ?? []);
  tracer.close();
  if (references.length < records.length) {
    const warnings = records.flatMap(({ result }) => result.warnings);
    throw new HllxError("BAD_STATE", `HLLX_TRACE is set, but the trace was not written. ${warnings.at(-1) ?? ""}`);
  }
  const last = references.at(-1);
  if (last === undefined) return undefined;
  const page = join(traceDir, `${last.replace(":", "-")}.html`);
  await writePage(page, await Promise.all(references.map((reference) => readCall(reference, { dir }))));
  console.log(`Traced as ${references.join(", ")}. Open ${pathToFileURL(page).href}`);
  return last;
}
