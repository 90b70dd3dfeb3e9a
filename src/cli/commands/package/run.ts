import { readPoint } from "../../../areas/points.ts";
import { printable } from "../../../common/text.ts";
import { definitionsAt, loadConfig } from "../../../config/load.ts";
import type { Creation } from "../../../host/create-package.ts";
import { openHost } from "../../../host/host.ts";
import { readCallData } from "../../call-data.ts";
import type { CommonOptions, DataOptions } from "../../options.ts";
import { showResult } from "../../show-result.ts";
import { colorize, print, printJson, status } from "../../terminal.ts";

const statuses = { refused: status.warning, failed: status.failed, rejected: status.failed };

function show({ steps, reply, outcome }: Creation): string[] {
  const lines = steps.flatMap(({ input, result }) => [
    colorize("dim", readPoint(result.point).about),
    ...showResult(result, input),
    "",
  ]);
  if (reply) lines.push(printable(reply.message));
  return outcome === "created" ? lines : [...lines, colorize("bold", "No package was created.")];
}

export async function createPackage(file: string, options: CommonOptions & DataOptions): Promise<void> {
  const config = loadConfig(options.dir);
  const data = readCallData(config.layouts.PCRE, config.codePage, file, options.set);
  const host = await openHost({ config, lazy: true });
  try {
    const creation = await host.createPackage(data, { userid: options.user, origin: options.origin });
    const steps = creation.steps.filter(({ result }) => definitionsAt(config, result.point).length > 0);
    const { outcome, reply } = creation;
    if (options.json) {
      const { returnCode, reasonCode, message } = reply ?? {};
      const exits = steps.map(({ result }) => result);
      printJson({ outcome, package: creation.package, returnCode, reasonCode, message, exits });
    } else print(...show({ ...creation, steps }));
    process.exitCode = outcome === "created" ? Number(reply?.returnCode) : statuses[outcome];
  } finally {
    await host.close();
  }
}
