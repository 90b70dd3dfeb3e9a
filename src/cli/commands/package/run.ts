import { printable } from "../../../common/text.ts";
import { definitionsAt, loadConfig, type Config } from "../../../config/load.ts";
import { openHost, type OpenHost } from "../../../host/host.ts";
import { outcomeOf, type FunctionRun } from "../../../host/run-function.ts";
import { requestTags } from "../../../services/zmf/area-tags.ts";
import type { ZmfFunction } from "../../../services/zmf/functions/function.ts";
import { searchPackages } from "../../../services/zmf/tables/search.ts";
import type { Reply, Row, ServiceTable } from "../../../services/zmf/tables/service.ts";
import { readCallData } from "../../call-data.ts";
import type { CommonOptions, DataOptions } from "../../options.ts";
import { colorize, print, printError, printJson, status } from "../../terminal.ts";
import { readRequest } from "./request.ts";
import { showRows, showSteps } from "./show.ts";

export type FunctionOptions = CommonOptions & DataOptions & { file?: string };

const statuses = { refused: status.warning, failed: status.failed, rejected: status.failed };

async function withHost(config: Config, work: (host: OpenHost) => Promise<void>): Promise<void> {
  const host = await openHost({ config, lazy: true });
  try {
    await work(host);
  } finally {
    await host.close();
  }
}

function stepsWithExits(config: Config, { steps }: Pick<FunctionRun, "steps">): FunctionRun["steps"] {
  return steps.filter(({ result }) => definitionsAt(config, result.point).length > 0);
}

function statusOf(reply?: Reply): Partial<Reply> {
  return { returnCode: reply?.returnCode, reasonCode: reply?.reasonCode, message: reply?.message };
}

export async function createPackage(file: string, options: CommonOptions & DataOptions): Promise<void> {
  const config = loadConfig(options.dir);
  const data = readCallData(config.layouts.PCRE, config.codePage, file, options.set);
  await withHost(config, async (host) => {
    const creation = await host.createPackage(data, { userid: options.user, origin: options.origin });
    const steps = stepsWithExits(config, creation);
    const { outcome, reply } = creation;
    if (options.json) {
      printJson({ outcome, package: creation.package, ...statusOf(reply), exits: steps.map(({ result }) => result) });
    } else {
      print(...showSteps(steps), ...(reply ? [printable(reply.message)] : []));
      if (outcome !== "created") print(colorize("bold", "No package was created."));
    }
    process.exitCode = outcome === "created" ? Number(reply?.returnCode) : statuses[outcome];
  });
}

function report(config: Config, service: ServiceTable, run: FunctionRun, json = false): void {
  const { outcome, reply, warnings } = run;
  const steps = stepsWithExits(config, run);
  process.exitCode = outcome === "done" ? Number(reply.returnCode) : statuses[outcome];
  if (json) {
    const exits = steps.map(({ result }) => result);
    return printJson({ outcome, ...statusOf(reply), results: reply.results, warnings, exits });
  }
  // A browsed component is printed alone, so that it can be saved to a file.
  const lines =
    "line" in service.result && outcome === "done"
      ? reply.results.flatMap((row) => (row.line ?? []) as string[]).map(printable)
      : [
          ...showSteps(steps),
          ...showRows(reply.results, service === searchPackages ? [] : ["package"]),
          printable(reply.message),
        ];
  if (lines.length > 0) print(lines.join("\n"));
  if (outcome !== "done" && service.changes) print(colorize("bold", "Nothing was changed."));
  const shown = new Set(steps.flatMap(({ result }) => result.warnings.map((text) => `${result.point}: ${text}`)));
  for (const warning of warnings) if (!shown.has(warning)) printError(`warning: ${warning}`);
}

function requestFor(config: Config, service: ServiceTable, args: string[], options: FunctionOptions, fixed?: Row): Row {
  return readRequest(requestTags(service, config.layouts), args, { ...options, codePage: config.codePage, fixed });
}

export async function runFunction(definition: ZmfFunction, args: string[], options: FunctionOptions): Promise<void> {
  const config = loadConfig(options.dir);
  const request = requestFor(config, definition.service, args, options, definition.when);
  await withHost(config, async (host) => {
    const run = await host.runFunction(definition, request, { userid: options.user, origin: options.origin });
    report(config, definition.service, run, options.json);
  });
}

export async function listPackages(pattern: string | undefined, options: FunctionOptions): Promise<void> {
  const config = loadConfig(options.dir);
  const request = requestFor(config, searchPackages, pattern === undefined ? [] : [pattern], options);
  await withHost(config, async (host) => {
    const { warnings, ...reply } = await host.sendService(searchPackages.name, request, { userid: options.user });
    report(config, searchPackages, { outcome: outcomeOf(reply), steps: [], reply, warnings }, options.json);
  });
}
