import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { HllxError } from "../../../common/errors.ts";
import { plural, printable } from "../../../common/text.ts";
import { configName, loadConfig, type Config } from "../../../config/load.ts";
import type { CommonOptions } from "../../options.ts";
import { colorize, print, printJson, status } from "../../terminal.ts";
import { tryConfiguredDatabases, tryStateFiles } from "./databases.ts";
import { attempt, type Finding } from "./finding.ts";
import { tryFolder, tryNode, trySandbox, tryTemporaryFolder, tryTools } from "./machine.ts";

const colours = { ok: "green", absent: "yellow", fault: "red" } as const;

async function examine(dir: string): Promise<Finding[]> {
  const temporary = await attempt("Temporary folder", tryTemporaryFolder);
  const findings = [await attempt("Node", tryNode), temporary];
  // The sandbox needs that folder, so it would only fail again, less clearly.
  if (temporary.status === "ok") findings.push(await attempt("Sandbox", trySandbox));

  let config: Config | undefined;
  const isProject = [configName, "hllx.yml"].some((name) => existsSync(join(dir, name)));
  const readProject = (): string => {
    if (!isProject) throw new Error(`${dir} has no ${configName}, so only the machine is tried.`);
    // Twice, so that a variable that is not set does not hide the state of the databases.
    config = loadConfig(dir, { keepUnset: true });
    config = loadConfig(dir);
    return config.environment ? `${dir}, environment ${config.environment}` : dir;
  };
  findings.push(await attempt("Project", readProject, { optional: !isProject }));
  if (isProject) {
    findings.push(
      await attempt("State folder", () => tryFolder(join(dir, ".hllx"))),
      await attempt("Trace folder", () => tryFolder(join(dir, "trace"))),
      ...(await tryStateFiles(join(dir, ".hllx"))),
      ...(config ? await tryConfiguredDatabases(config) : []),
    );
  }
  return [...findings, ...(await tryTools(config))];
}

export async function doctor({ dir, json }: CommonOptions): Promise<void> {
  if (!existsSync(dir)) throw new HllxError("BAD_INPUT", `${dir}: there is no such folder.`);
  const findings = await examine(resolve(dir));
  const faults = findings.filter((finding) => finding.status === "fault").length;
  process.exitCode = faults > 0 ? status.failed : status.ok;
  if (json) return printJson({ ok: faults === 0, findings });

  const width = Math.max(...findings.map(({ name }) => printable(name).length));
  for (const finding of findings) {
    const label = `${colorize(colours[finding.status], finding.status.padEnd(6))}  ${printable(finding.name).padEnd(width)}`;
    const lines = finding.message.split("\n").map(printable);
    print(`${label}  ${lines.join(`\n${" ".repeat(width + 10)}`)}`);
  }
  print("", faults > 0 ? colorize("red", `${plural(faults, "fault")} found.`) : colorize("green", "No fault found."));
}
